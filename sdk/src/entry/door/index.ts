export { HEARD_WITHIN_MS } from "../connection.js";
export { type Key, KeyboardScanner } from "./keyboard.js";
export {
  type DoorScreen,
  MAX_WAITING_SCANS,
  openScanQueue,
  type ScanQueue,
  type ScanQueueOptions,
} from "./queue.js";
export { passOf as passOfScan, type Scan, type ScanAnswer, type ScanStep, type SeatRequest } from "./scan.js";
