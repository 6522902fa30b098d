// The record, from a node whose logs or answers are damaged, and from a server whose answers are.
import * as sdk from "@lastcall/sdk";
import { expect, vi } from "vitest";
import { caseOf, connect, nodeOf, servedFrom } from "../support/record.js";
import { damageBytes, damageJson, damageText } from "./damage.js";
import { fuzz, valueOrRefusal } from "./rounds.js";

vi.mock("../../src/transport/sleep.ts", () => ({ sleep: async () => {} }));

const SECRET = "0123456789abcdefSECRET99";
const DATA = "Program data: ";
const pickCase = (random) => caseOf(random.pick(["open", "closed", "pruned"]));

/** Each reads, and then writes what a user would save. */
function pickRead(random, { trades, wallets }) {
  const [{ address }, { owner }] = [trades.market, random.pick(wallets)];
  return random.pick([
    async (client) => checkFile(sdk.tradesToCsv(await sdk.fetchTrades(client, address))),
    async (client) => checkFile(sdk.statementToCsv(await sdk.fetchStatement(client, address, owner))),
    async (client) =>
      checkFile(sdk.takingsToCsv(await sdk.fetchTakings(client, address, { organiser: owner }))),
    (client) => sdk.fetchOffers(client, address, owner),
    (client) => sdk.fetchMarketResult(client, address),
  ]);
}

/** Every row has the header's cells, and none that a spreadsheet would run. */
function checkFile(file) {
  const rows = file.trimEnd().split("\r\n");
  const cellsOf = (row) => row.replace(/"(?![=+@-])(?:[^"]|"")*"/g, "text").split(",");
  for (const cells of rows.slice(1).map(cellsOf)) {
    expect(cells).toHaveLength(cellsOf(rows[0]).length);
    expect(cells.filter((cell) => !/^(\w[\w:.-]*|-[\d.]+|)$/.test(cell))).toEqual([]);
  }
}

function damageLog(random, logs) {
  const places = logs.flatMap((line, place) => (line.startsWith(DATA) ? place : []));
  if (places.length === 0 || random.oneIn(4)) {
    const place = random.below(logs.length);
    return logs.with(place, damageText(random, logs[place]));
  }
  const place = random.pick(places);
  const bytes = damageBytes(random, Buffer.from(logs[place].slice(DATA.length), "base64"));
  return logs.with(place, DATA + bytes.toString("base64"));
}

fuzz("a record's logs", async (random) => {
  const vector = pickCase(random);
  const transactions = vector.transactions.map((it) =>
    random.oneIn(3) ? { ...it, logs: damageLog(random, it.logs) } : it,
  );
  const { client } = connect(nodeOf({ ...vector, transactions }));
  await valueOrRefusal(() => pickRead(random, vector)(client));
});

fuzz("a node's list of transactions", async (random) => {
  const vector = pickCase(random);
  const honest = nodeOf(vector);
  const known = (signature) => vector.transactions.some((it) => it.signature === signature);
  const { client } = connect({
    ...honest,
    getSignaturesForAddress: (...params) => damageJson(random, honest.getSignaturesForAddress(...params)),
    getTransaction: (signature) =>
      honest.getTransaction(known(signature) ? signature : vector.transactions[0].signature),
  });
  await valueOrRefusal(() => pickRead(random, vector)(client));
});

fuzz("a server's answers", async (random) => {
  const vector = pickCase(random);
  const spoilers = [
    (body) => JSON.stringify(damageJson(random, body)),
    (body) => JSON.stringify({ ...body, data: damageJson(random, body.data) }),
    (body) => damageText(random, JSON.stringify(body)),
  ];
  vi.stubGlobal("fetch", async (url) => {
    const body = servedFrom(vector, url);
    if (random.oneIn(2)) return new Response(random.pick(spoilers)(body));
    // A secret is sent undamaged, since only the URL's own can be recognised.
    const saying = (message) => ({ error: { code: "busy", message } });
    const refusal = random.oneIn(2) ? saying(`Not for ${SECRET}`) : damageJson(random, saying("No"));
    return random.oneIn(8) ? new Response(JSON.stringify(refusal), { status: 503 }) : Response.json(body);
  });
  const newClient = () => connect(nodeOf(vector), { serverUrl: `http://127.0.0.1/${SECRET}` }).client;
  // The node is sound, so whatever the server says, there is an answer.
  await pickRead(random, vector)(newClient());
  await valueOrRefusal(() => sdk.searchMarkets(newClient()), { secret: SECRET });
});
