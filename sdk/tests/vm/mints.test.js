import { getMintEncoder } from "@solana-program/token-2022";
import { expect, test } from "vitest";
import { newStage } from "../support/events.js";
import { newAddress, TOKEN_2022 } from "../support/vm.js";

const PYUSD = "2b1kV6DkPAnxd5ixfnxCpjxmKwqjjaYmCZfHsFu24GXo";
const NOBODY = "1".repeat(32);
const { vm, organiser, create } = await newStage();
const authority = newAddress();

function writeMint(address, ...extensions) {
  const fields = { mintAuthority: authority, freezeAuthority: authority, supply: 0n, decimals: 6 };
  vm.write(address, TOKEN_2022, getMintEncoder().encode({ ...fields, isInitialized: true, extensions }));
  return address;
}

test("PYUSD is refused by name, with every power that its issuer keeps, before anything is signed", async () => {
  const free = { epoch: 0n, maximumFee: 0n, transferFeeBasisPoints: 0 };
  writeMint(
    PYUSD,
    { __kind: "MintCloseAuthority", closeAuthority: authority },
    { __kind: "PermanentDelegate", delegate: authority },
    {
      ...{
        __kind: "TransferFeeConfig",
        transferFeeConfigAuthority: authority,
        withdrawWithheldAuthority: authority,
      },
      ...{ withheldAmount: 0n, olderTransferFee: free, newerTransferFee: free },
    },
    { __kind: "TransferHook", authority, programId: NOBODY },
  );
  const sent = vm.sent.size;
  for (const refused of [
    () => create({ cashMint: PYUSD }),
    () => vm.newMarket(organiser, { cashMint: PYUSD }),
  ]) {
    await expect(refused()).rejects.toMatchObject({
      code: "ClosableMint",
      number: 6022,
      message: expect.stringMatching(
        /PYUSD .* close authority.* delegate, who could empty.* transfer fee.* transfer hook/,
      ),
    });
  }
  expect(vm.sent.size).toBe(sent);
});

test("the mint at fault is named, and not one whose extension is switched off", async () => {
  const cashMint = writeMint(newAddress(), { __kind: "PermanentDelegate", delegate: NOBODY });
  const tokenMint = writeMint(newAddress(), { __kind: "PermanentDelegate", delegate: authority });
  await expect(vm.newMarket(organiser, { cashMint, tokenMint })).rejects.toThrow(
    `${tokenMint} has a permanent delegate`,
  );
});
