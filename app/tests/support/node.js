import { CLOCK } from "../../../sdk/src/read/accounts.ts";
import { interceptRpc } from "./browser.js";

/** For `prepare`: the page's node, whose clock is `node.ahead` seconds fast, and which refuses while `node.isDown`. */
export const through = (node) => (page) =>
  interceptRpc(page, async ({ method, params }, forward) => {
    if (node.isDown) return '{"jsonrpc":"2.0","id":0,"error":{"code":-32600,"message":"Quota used up"}}';
    const body = await forward();
    if (method !== "getMultipleAccounts" || !params[0].includes(CLOCK)) return body;
    const [real] = JSON.parse(body).result.value[params[0].indexOf(CLOCK)].data;
    const clock = Buffer.from(real, "base64");
    clock.writeBigInt64LE(clock.readBigInt64LE(32) + node.ahead, 32);
    return body.replace(real, clock.toString("base64"));
  });
