// Events in LiteSVM.
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";
import { DOLLAR, START, Vm } from "./vm.js";

export const [HOUR, DAY] = [3_600n, 86_400n];
/** Each period is a day. */
export const RETRIEVAL = START + 30n * DAY;

/** A new chain, and an organiser who holds only SOL. `create` asks for 400 seats at $50 unless told otherwise. */
export async function newStage(lamports = 10n ** 9n) {
  const vm = new Vm();
  const organiser = await generateKeyPairSigner();
  vm.svm.airdrop(organiser.address, lamports);
  const event = { organiser, name: "Friday night show", start: RETRIEVAL + HOUR, seats: 400n };
  const create = (change, client = vm.client) =>
    sdk.createEvent(client, { ...event, list: 50n * DOLLAR, cashMint: vm.cash.mint, ...change });
  const open = async (change) => {
    const created = await create(change);
    return {
      market: await sdk.fetchMarket(vm.client, created.market),
      sale: await sdk.fetchSale(vm.client, created.sale),
    };
  };
  return { vm, client: vm.client, organiser, create, open };
}

/** A stage with an open event. `newFan` buys tickets, and `newHolder` also puts them on a pass. */
export async function newNight() {
  const stage = await newStage();
  const { vm, client } = stage;
  const { market, sale } = await stage.open();
  const entrance = await sdk.fetchEntrance(client, await sdk.findEntranceAddress(client, market.address));
  async function newFan(lots) {
    const owner = await vm.newWallet();
    await sdk.buy(client, { market, owner, lots, maxCash: lots * 150n * DOLLAR });
    return owner;
  }
  async function newHolder(seats = 1n) {
    const [owner, key] = [await newFan(seats), await generateKeyPairSigner()];
    await sdk.redeem(client, { entrance, owner, seats, key: key.address });
    const read = () => sdk.fetchPass(client, entrance.address, owner.address);
    const pass = await read();
    const code = async () => sdk.signPassCode({ pass, key, now: await sdk.fetchTime(client) });
    return { owner, pass, read, code };
  }
  return { ...stage, market, sale, entrance, newFan, newHolder };
}
