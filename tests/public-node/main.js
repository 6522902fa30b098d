// node main.js UPSTREAM_URL [SETTINGS_JSON]: prints the proxy's URL, and serves until its input closes.
import { startPublicNode } from "./proxy.js";

const [upstreamUrl, settings = "{}"] = process.argv.slice(2);
const { url } = await startPublicNode(upstreamUrl, JSON.parse(settings));
console.log(url);
process.stdin.resume().on("end", () => process.exit());
