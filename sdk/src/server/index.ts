export { hasServer } from "./asking.js";
export {
  fetchListing,
  type Holding,
  type HoldingsOptions,
  listHoldings,
  listOffers,
  type Listing,
  type Page,
  type PageOptions,
  searchMarkets,
  type SearchOptions,
} from "./lists.js";
