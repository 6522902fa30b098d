// A token account through which an action pays or is paid.
import type { Address } from "@solana/kit";
import type { RawAccount } from "../read/accounts.js";
import type { Mint } from "../read/balances.js";

/** The atoms that an action may take. `expect` says what it would take now, if that can be less. */
export type Cost = { most: bigint; expect?: () => Promise<bigint> };

/** The token account that an action uses for one asset, as it was before. */
export type FundsAccount = {
  option: "cashAccount" | "tokenAccount";
  asset: Mint;
  address: Address;
  isNamed: boolean;
  found: RawAccount | null | undefined;
  cost: Cost | undefined;
  /** The holder's own account, which has its SOL. */
  wallet: RawAccount | null | undefined;
};
