// The admissions that a door cannot send, on their way to the organiser.
export {
  type Handover,
  MAX_HANDOVER_ADMISSIONS,
  MAX_HANDOVER_BYTES,
  readHandover,
  writeHandover,
} from "./handoverFile.js";
export { type HandoverPlan, previewHandover, type RefusedAdmission } from "./handoverPlan.js";
export { type RecordedHandover, recordHandover } from "./handoverRecord.js";
