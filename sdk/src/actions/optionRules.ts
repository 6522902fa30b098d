// The rules for options that several actions share.
import { callback, marketObject, nullable, oneOf, optional, parseAddress, signer } from "../input/values.js";

export const PROGRESS = { onProgress: nullable(callback) };
export const PAYING = { ...PROGRESS, payer: optional(signer) };
export const SIGNING = { ...PAYING, owner: signer };
export const ACTION = { market: marketObject, ...SIGNING };
export const ACCOUNTS = { cashAccount: nullable(parseAddress), tokenAccount: nullable(parseAddress) };
export const FUNDED = { ...ACTION, ...ACCOUNTS };
export const PAYOUT = { ...FUNDED, assets: optional(oneOf(["both", "cash", "tokens"])) };
