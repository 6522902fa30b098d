export { type MoveAction, moveToAssociated } from "../actions/move.js";
export { parseAddress } from "../input/values.js";
export { fetchSpendable, listOtherAccounts, type OtherAccount } from "../read/balances.js";
export { fetchTicketWarnings } from "./authorities.js";
export { isNativeMint, NATIVE_MINT } from "./native.js";
export { fetchScaling, type Scaling, toWalletAmount } from "./scaling.js";
