export { LONGEST_EVENT, MAX_DOOR_NAME_BYTES } from "../generated/box-office/index.js";
export {
  type Admission,
  type Door,
  doorNameOf,
  type Entrance,
  fetchEntrance,
  fetchPass,
  listDoors,
  listEntrances,
  listPasses,
  type Pass,
  standingAdmissions,
} from "./accounts.js";
export { findDoorAddress, findEntranceAddress, findPassAddress } from "./addresses.js";
export type { Answer } from "./answers.js";
export { fetchClockOffset } from "./clock.js";
export { passesToCsv } from "./csv.js";
export * from "./door/index.js";
export { createDoorCode, type DoorCode, findDoorCode, readDoorCode } from "./doorCode.js";
export { type Doorkeeper, type DoorOptions, type DoorStatus, openDoor } from "./doorkeeper.js";
export {
  ADMISSION_FEE,
  appointDoor,
  DEFAULT_DOOR_FEES,
  fundDoor,
  returnDoorFees,
  revokeDoor,
} from "./doors.js";
export { closeEntrance, DEFAULT_EVENT_LENGTH, extendEntrance, openEntrance } from "./entrance.js";
export * from "./handover.js";
export { vetEntrance } from "./issuer.js";
export { findAddressInText, readLinkPaths } from "./linkText.js";
export type { DoorStore } from "./memory.js";
export { CODE_LIFE, signPassCode } from "./passCode.js";
export * from "./passLink.js";
export { type PassAction, redeem, type RedeemAction, replacePassKey } from "./redeem.js";
export { previewDoorRestoration, type Restored, restoreDoor, restorePass } from "./restore.js";
export {
  forgottenSeats,
  type PassesAndDoors,
  planDoorRestoration,
  planPassRestoration,
  type Restoration,
  type RestorePlan,
  takenSeats,
} from "./restorePlan.js";
export { fetchSharingWarnings, type SharingQuery } from "./sharing.js";
export {
  fetchWalletTickets,
  listTickets,
  type MarketStake,
  type TicketHolding,
  type WalletTickets,
} from "./tickets.js";
export { type GuestList, watchEntrance, type WatchEntranceOptions } from "./watch.js";
