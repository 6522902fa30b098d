// The servers behind one URL. The one that lags sees only what the validator has finalized.
import {
  getCompiledTransactionMessageDecoder,
  getSignatureFromTransaction,
  getTransactionDecoder,
} from "@solana/kit";

const SLOT_MS = 400;
const BLOCKS_OF_A_BLOCKHASH = 150;
const BLOCKHASH_NOT_FOUND = {
  code: -32002,
  message: "Transaction simulation failed: Blockhash not found",
  data: { err: "BlockhashNotFound", logs: [], accounts: null, unitsConsumed: 0, returnData: null },
};

/** Where each method takes the object that names its commitment. */
const CONFIG_AT = {
  getAccountInfo: 1,
  getBalance: 1,
  getBlockHeight: 0,
  getEpochInfo: 0,
  getLatestBlockhash: 0,
  getMultipleAccounts: 1,
  getProgramAccounts: 1,
  getSignaturesForAddress: 1,
  getSlot: 0,
  getTokenAccountBalance: 1,
  getTokenAccountsByOwner: 2,
  getTransaction: 1,
  isBlockhashValid: 1,
  simulateTransaction: 1,
};

export class Servers {
  #calls = new Map();
  #lastBlockOf = new Map();

  constructor(upstreamUrl, settings) {
    this.upstreamUrl = upstreamUrl;
    this.settings = settings;
  }

  async answer(call) {
    const { method, params = [] } = call;
    const count = (this.#calls.get(method) ?? 0) + 1;
    this.#calls.set(method, count);
    const lags = count % this.settings.lagEvery === 0;
    const reply = (part) => JSON.stringify({ jsonrpc: "2.0", id: call.id, ...part });

    if (method === "getRecentPrioritizationFees" && this.settings.recentFees) {
      const result = this.settings.recentFees.map((prioritizationFee, slot) => ({ slot, prioritizationFee }));
      return reply({ result });
    }
    if (method === "sendTransaction") {
      const { blockhash, signature } = decode(params[0]);
      if (await this.#hasLapsed(blockhash)) {
        return reply(params[1].skipPreflight ? { result: signature } : { error: BLOCKHASH_NOT_FOUND });
      }
    }
    const answer = await this.#ask(lags ? lagging(call) : call);
    if (method === "getLatestBlockhash") return this.#shortenLife(answer);
    if (method === "getSignatureStatuses" && lags) return this.#onlyFinalized(answer);
    if (method === "isBlockhashValid" && (await this.#hasLapsed(params[0]))) {
      return answer.replace('"value":true', '"value":false');
    }
    return answer;
  }

  /** Text, since JavaScript's numbers would round a `u64`. */
  async #ask(call) {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 0, ...call });
    const headers = { "content-type": "application/json" };
    return (await fetch(this.upstreamUrl, { method: "POST", headers, body })).text();
  }

  async #read(method, commitment) {
    return JSON.parse(await this.#ask({ method, params: [{ commitment }] })).result;
  }

  /** A blockhash lasts 150 blocks however fast they come. The validator's are slow, so here it lasts fewer. */
  #shortenLife(answer) {
    const parsed = JSON.parse(answer);
    const value = parsed.result?.value;
    if (!value) return answer;
    value.lastValidBlockHeight -= BLOCKS_OF_A_BLOCKHASH - Math.ceil(this.settings.blockhashLifeMs / SLOT_MS);
    this.#lastBlockOf.set(value.blockhash, value.lastValidBlockHeight);
    return JSON.stringify(parsed);
  }

  async #hasLapsed(blockhash) {
    const last = this.#lastBlockOf.get(blockhash);
    return last !== undefined && (await this.#read("getBlockHeight", "processed")) >= last;
  }

  async #onlyFinalized(answer) {
    const parsed = JSON.parse(answer);
    if (!parsed.result) return answer;
    const { context, value } = parsed.result;
    const isHidden = (status) => status && status.confirmationStatus !== "finalized";
    const unseen = value.filter(isHidden).map((status) => status.slot - 1);
    context.slot = Math.min(await this.#read("getSlot", "finalized"), ...unseen);
    parsed.result.value = value.map((status) => (isHidden(status) ? null : status));
    return JSON.stringify(parsed);
  }
}

function lagging(call) {
  const isSend = call.method === "sendTransaction";
  const at = isSend ? 1 : CONFIG_AT[call.method];
  if (at === undefined) return call;
  const params = [...(call.params ?? [])];
  params[at] = { ...params[at], [isSend ? "preflightCommitment" : "commitment"]: "finalized" };
  return { ...call, params };
}

function decode(base64) {
  const transaction = getTransactionDecoder().decode(Buffer.from(base64, "base64"));
  const message = getCompiledTransactionMessageDecoder().decode(transaction.messageBytes);
  return { blockhash: message.lifetimeToken, signature: getSignatureFromTransaction(transaction) };
}
