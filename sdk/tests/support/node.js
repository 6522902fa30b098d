// A node on loopback that answers as a test tells it to.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import * as sdk from "@lastcall/sdk";
import { onTestFinished } from "vitest";

export const ADDRESS = "11111111111111111111111111111111";

/** `respond(response, call)` writes each answer. */
export async function startNode(respond, options) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const call = await json(request);
    calls.push(call);
    respond(response, call);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, calls, client: sdk.createClient({ url, programAddress: ADDRESS, ...options }) };
}

/** Writes for as long as anyone reads. */
export function pour(response, start = "") {
  const chunk = Buffer.alloc(2 ** 20, "x");
  const write = () => response.write(chunk);
  response.on("drain", write).write(start);
  write();
}
