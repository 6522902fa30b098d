export { type ClosedSale, fetchClosedSale, fetchSaleOrigin, type SaleOrigin } from "./closed.js";
export { createEvent, type CreateEventAction, type CreatedEvent, type EventStep } from "./event.js";
export { estimateEventRent } from "./eventRent.js";
export { fetchSale, type SaleReport } from "./report.js";
export { type Float, fundSale } from "./float.js";
export { openSale, type OpenSaleAction } from "./open.js";
export { closeSale, collectSale, endSale } from "./payout.js";
export { periodAt, PERIODS, periodStart, plannedStock, type Rung, rungsOf } from "./pricing.js";
export { repriceSale } from "./reprice.js";
export { eventOf, fetchEvent, listSales, type Sale } from "./sale.js";
export {
  DEFAULT_SALES_CLOSE,
  defaultLimits,
  defaultReservePrice,
  MAX_SEATS,
  type SaleTerms,
} from "./terms.js";
