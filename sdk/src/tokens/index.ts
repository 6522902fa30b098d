export { parseAddress } from "../input/values.js";
