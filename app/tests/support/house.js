// Many passes, quickly.
import * as sdk from "@lastcall/sdk";
import { getRedeemInstruction } from "@lastcall/sdk/generated/box-office";
import { getTransferSolInstruction } from "@solana-program/system";
import { AuthorityType, getSetAuthorityInstruction } from "@solana-program/token";
import { generateKeyPairSigner } from "@solana/kit";
import * as chain from "../../../sdk/tests/support/chain.js";
import { sendInstructions } from "../../localnet/faucet.ts";

const { client, faucet, localnet } = chain;
const [PASSES_IN_A_TRANSACTION, TRANSACTIONS_AT_ONCE] = [3, 40];

/** One token account goes from hand to hand, so that no holder needs their own. */
async function issue(entrance, organiser, tokenAccount, count) {
  const holders = await Promise.all(Array.from({ length: count }, () => generateKeyPairSigner()));
  const hands = [organiser, ...holders, organiser];
  const handOn = (index) =>
    getSetAuthorityInstruction({
      ...{ owned: tokenAccount, authorityType: AuthorityType.AccountOwner },
      ...{ owner: hands[index], newAuthority: hands[index + 1].address },
    });
  const instructions = [handOn(0)];
  for (const [index, holder] of holders.entries()) {
    const pass = await sdk.findPassAddress(client, entrance.address, holder.address);
    const accounts = {
      ...entrance,
      entrance: entrance.address,
      tokenAccount,
      holder,
      pass,
      payer: organiser,
    };
    const input = { ...accounts, seats: 1, key: holder.address };
    instructions.push(
      getRedeemInstruction(input, { programAddress: localnet.box_office_id }),
      handOn(index + 1),
    );
  }
  await sendInstructions(localnet, organiser, instructions);
  return holders;
}

/** An entrance with this many passes of one seat. Each holder's own key signs their codes. */
export async function fullHouse(passes) {
  const organiser = await chain.newWallet({ tickets: BigInt(passes) });
  const market = await chain.newMarket(organiser, { lots: 0n });
  const entrance = await sdk.fetchEntrance(
    client,
    (await sdk.openEntrance(client, { market, organiser })).address,
  );
  const rent = { source: faucet, destination: organiser.address, amount: BigInt(passes) * 4_000_000n };
  await sendInstructions(localnet, faucet, [getTransferSolInstruction(rent)]);
  const source = await sdk.findTokenAccount(market.token, organiser.address);
  const holders = [];
  let left = passes;
  const work = async () => {
    while (left > 0) {
      const count = Math.min(left, PASSES_IN_A_TRANSACTION);
      left -= count;
      holders.push(...(await issue(entrance, organiser, source, count)));
    }
  };
  await Promise.all(Array.from({ length: TRANSACTIONS_AT_ONCE }, work));
  return { organiser, entrance, holders };
}
