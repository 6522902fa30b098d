// Makes an event's tickets: a Token-2022 mint with its name on it, whose supply nobody can raise or freeze.
import { getAllocateWithSeedInstruction, getTransferSolInstruction } from "@solana-program/system";
import * as token2022 from "@solana-program/token-2022";
import type { Address, Instruction, TransactionSigner } from "@solana/kit";
import { openAssociated } from "../actions/funds.js";
import type { Client } from "../client.js";
import { greatest } from "../numbers.js";
import type { RawAccount } from "../read/accounts.js";
import type { Mint } from "../read/balances.js";
import { TOKEN_2022_PROGRAM_ADDRESS } from "../tokens/accounts.js";

export type Issue = {
  organiser: TransactionSigner;
  name: string;
  seats: bigint;
  seed: string;
  mint: Address;
  /** The organiser's associated account. */
  account: Address;
};

const LABELS = { symbol: "TICKET", uri: "" };

export const ticketMint = (mint: Address): Mint => ({
  mint,
  program: TOKEN_2022_PROGRAM_ADDRESS,
  decimals: 0,
});

/** The mint's rent, less any lamports that were sent to its address beforehand. */
export async function fetchRentToIssue(
  client: Client,
  { organiser, name, mint }: Issue,
  found: RawAccount | null,
): Promise<bigint> {
  const metadata = {
    ...LABELS,
    name,
    mint,
    updateAuthority: organiser.address,
    additionalMetadata: new Map(),
  };
  const size = token2022.getMintSize([pointerTo(mint), token2022.extension("TokenMetadata", metadata)]);
  const rent = await client.rpc.getMinimumBalanceForRentExemption(BigInt(size)).send();
  return greatest(rent - (found?.lamports ?? 0n), 0n);
}

export function issueInstructions(issue: Issue, rent: bigint): Instruction[] {
  const { organiser, name, mint } = issue;
  const pointer = pointerTo(mint);
  const naming = { ...LABELS, name, mint, metadata: mint, updateAuthority: organiser.address };
  const givingUp = { authorityType: token2022.AuthorityType.MintTokens, newAuthority: null };
  return [
    // The metadata makes its own room.
    ...allocate(issue, rent, token2022.getMintSize([pointer])),
    token2022.getInitializeMetadataPointerInstruction({ ...pointer, mint }),
    ...mintSeats(issue),
    token2022.getInitializeTokenMetadataInstruction({ ...naming, mintAuthority: organiser }),
    token2022.getSetAuthorityInstruction({ ...givingUp, owned: mint, owner: organiser }),
  ];
}

/** The same tickets without their name, in few enough bytes to be simulated together with their sale. */
export function bareIssueInstructions(issue: Issue, lamports: bigint): Instruction[] {
  return [...allocate(issue, lamports, token2022.getMintSize()), ...mintSeats(issue)];
}

function pointerTo(mint: Address): Extract<token2022.ExtensionArgs, { __kind: "MetadataPointer" }> {
  return token2022.extension("MetadataPointer", { authority: null, metadataAddress: mint });
}

/** Not `CreateAccountWithSeed`, which a stranger could block by sending lamports to this predictable address. */
function allocate({ organiser, seed, mint }: Issue, amount: bigint, space: number): Instruction[] {
  const derivation = { baseAccount: organiser, base: organiser.address, seed };
  return [
    getTransferSolInstruction({ source: organiser, destination: mint, amount }),
    getAllocateWithSeedInstruction({
      ...derivation,
      newAccount: mint,
      space,
      programAddress: TOKEN_2022_PROGRAM_ADDRESS,
    }),
  ];
}

function mintSeats({ organiser, seats, mint, account }: Issue): Instruction[] {
  return [
    token2022.getInitializeMint2Instruction({ mint, decimals: 0, mintAuthority: organiser.address }),
    openAssociated(organiser, ticketMint(mint), organiser.address, account),
    token2022.getMintToInstruction({ mint, token: account, mintAuthority: organiser, amount: seats }),
  ];
}
