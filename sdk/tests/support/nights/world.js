// A chain and its doors' networks on fake timers, so that an hour takes a second and a seed repeats its night.
// The programs, the SDK and Kit's subscriptions are real.
import { getAdmittedDecoder, BOX_OFFICE_PROGRAM_ADDRESS } from "@lastcall/sdk/generated/box-office";
import { getSignatureFromTransaction, getTransactionDecoder } from "@solana/kit";
import { createHash } from "node:crypto";
import { setImmediate as nextTask } from "node:timers/promises";
import { onTestFinished, vi } from "vitest";
import { matches, START } from "../vm.js";

/** Every phone's clock is this wrong. */
const PHONES_AHEAD_MS = 3_600_000;
const ADMITTED = createHash("sha256").update("event:Admitted").digest().subarray(0, 8);
const READS = ["getMultipleAccounts", "getProgramAccounts"];

const toJson = (value) => JSON.stringify(value, (_, it) => (typeof it === "bigint" ? Number(it) : it));

export function newDice(seed) {
  let rolls = 0;
  const below = (limit) => createHash("sha256").update(`${seed} ${rolls++}`).digest().readUInt32LE() % limit;
  return { below, pick: (items) => items[below(items.length)], oneIn: (count) => below(count) === 0 };
}

export class World {
  /** Every admission that the program has recorded. */
  ledger = [];
  /** When each box office account was written, and its bytes. */
  writes = [];
  #lines = [];
  #written = new Map();
  #crypto = Promise.resolve();
  #busy = 0;

  constructor(vm, dice) {
    Object.assign(this, { vm, dice });
    const toFake = ["Date", "performance", "setTimeout", "clearTimeout", "setInterval", "clearInterval"];
    vi.useFakeTimers({ toFake, now: Number(START) * 1_000 + PHONES_AHEAD_MS });
    onTestFinished(() => (vi.useRealTimers(), vi.restoreAllMocks(), vi.unstubAllGlobals()));
    // Web Crypto works on other threads. One call at a time keeps their order, and time waits for them.
    for (const name of ["digest", "importKey", "exportKey", "generateKey", "sign", "verify"]) {
      const real = crypto.subtle[name].bind(crypto.subtle);
      vi.spyOn(crypto.subtle, name).mockImplementation((...given) => {
        this.#busy++;
        const result = this.#crypto.then(() => real(...given));
        this.#crypto = result.catch(() => undefined).then(() => this.#busy--);
        return result;
      });
    }
    vi.spyOn(crypto, "getRandomValues").mockImplementation((array) => {
      for (const place of array.keys()) array[place] = dice.below(2 ** 32);
      return array;
    });
    const lines = this.#lines;
    vi.stubGlobal("WebSocket", function (url) {
      return lines[Number(new URL(url).port) - 1].openSocket();
    });
    this.client = vm.newClient({ transport: ({ payload }) => Promise.resolve(this.answer(payload)) });
    this.#publish();
  }

  get now() {
    return BigInt(Math.floor((Date.now() - PHONES_AHEAD_MS) / 1_000));
  }

  newLine() {
    const line = new Line(this, this.#lines.length + 1);
    this.#lines.push(line);
    return line;
  }

  /** Lets time pass, and calls `check` after every timer. */
  async pass(milliseconds, check) {
    let isOver = false;
    setTimeout(() => (isOver = true), milliseconds);
    do {
      await this.#settle();
      vi.advanceTimersToNextTimer();
      await this.#settle();
      check();
    } while (!isOver);
  }

  /** Lets time pass until `promise` has ended. */
  async until(promise, check) {
    let hasEnded = false;
    promise.catch(() => undefined).then(() => (hasEnded = true));
    while (!hasEnded) await this.pass(10, check);
    return promise;
  }

  /** What an honest node says now. Each transaction has a slot of its own. */
  answer({ method, params }) {
    const { svm, sent } = this.vm;
    const clock = svm.getClock();
    clock.unixTimestamp = this.now;
    if (method === "sendTransaction") clock.slot++;
    svm.setClock(clock);
    if (method === "getEpochInfo") return { result: { blockHeight: 0n, absoluteSlot: 0n } };
    if (method === "getSignatureStatuses" && !sent.has(params[0][0])) return { result: { value: [null] } };
    if (method !== "sendTransaction") return this.vm.answer({ method, params });
    const signature = signatureOf(params[0]);
    if (sent.has(signature)) return { result: signature };
    const answer = this.vm.answer({ method, params });
    svm.expireBlockhash();
    const { err, logs } = sent.get(signature);
    for (const line of err ? [] : logs) {
      const data = Buffer.from(line.replace("Program data: ", ""), "base64");
      if (data.subarray(0, 8).equals(ADMITTED)) this.ledger.push(getAdmittedDecoder().decode(data, 8));
    }
    this.#publish();
    return answer;
  }

  async #settle() {
    do {
      await this.#crypto;
      await nextTask();
    } while (this.#busy > 0);
  }

  #publish() {
    const { slot } = this.vm.svm.getClock();
    const params = [BOX_OFFICE_PROGRAM_ADDRESS, { filters: [] }];
    const { result } = this.vm.answer({ method: "getProgramAccounts", params });
    for (const value of result.sort((a, b) => (a.pubkey < b.pubkey ? -1 : 1))) {
      const [base64] = value.account.data;
      if (this.#written.get(value.pubkey) === base64) continue;
      this.#written.set(value.pubkey, base64);
      this.writes.push({ at: performance.now(), address: value.pubkey, data: Buffer.from(base64, "base64") });
      for (const line of this.#lines) line.notify({ context: { slot }, value });
    }
  }
}

function signatureOf(wire) {
  return getSignatureFromTransaction(getTransactionDecoder().decode(Buffer.from(wire, "base64")));
}

/**
 * One door's way to the chain. Its `state` is one of these:
 * - `up`
 * - `refusing`: requests fail at once, and sockets close.
 * - `silent`: requests get no answer, and sockets look open for good.
 * - `deaf`: requests reach the node, and their answers are lost.
 * - `stuck`: the node answers as it did when it stopped, clock and all.
 */
class Line {
  state = "up";
  /** How long after the node has taken a transaction it lands. */
  landingMs = 0;
  sockets = new Set();
  #world;
  #lastAnswers = new Map();

  constructor(world, port) {
    this.#world = world;
    this.websocketUrl = `ws://127.0.0.1:${port}`;
  }

  set(state) {
    if (state === "stuck" && this.state !== "stuck") {
      for (const kept of this.#lastAnswers.values()) kept.answer = this.#world.answer(kept.payload);
    }
    this.state = state;
    if (state === "up") return;
    for (const socket of this.sockets) if (state === "refusing") socket.close();
    this.sockets.clear();
  }

  transport = async ({ payload }) => {
    await this.#travel();
    if (this.state === "refusing") throw new TypeError("Failed to fetch");
    const answer = this.state !== "silent" && this.#ask(payload);
    await this.#travel();
    return answer && ["up", "stuck"].includes(this.state) ? answer : new Promise(() => undefined);
  };

  #ask(payload) {
    const key = toJson([payload.method, payload.params[0], payload.params[1]?.filters]);
    if (this.state === "stuck") {
      return this.#lastAnswers.get(key)?.answer ?? { error: { code: -32005, message: "Node is behind" } };
    }
    if (payload.method === "sendTransaction" && this.landingMs > 0) {
      setTimeout(() => this.#world.answer(payload), this.landingMs);
      return { result: signatureOf(payload.params[0]) };
    }
    const answer = this.#world.answer(payload);
    if (READS.includes(payload.method)) this.#lastAnswers.set(key, { payload, answer });
    return answer;
  }

  #travel() {
    return new Promise((resolve) => setTimeout(resolve, 10 + this.#world.dice.below(150)));
  }

  openSocket() {
    const socket = Object.assign(new EventTarget(), { OPEN: 1, readyState: 0 });
    let delivered = Promise.resolve();
    socket.deliver = (message) => {
      delivered = Promise.all([delivered, this.#travel()]).then(() => {
        if (this.sockets.has(socket))
          socket.dispatchEvent(new MessageEvent("message", { data: toJson(message) }));
      });
    };
    socket.close = () => {
      this.sockets.delete(socket);
      if (socket.readyState === 3) return;
      socket.readyState = 3;
      socket.dispatchEvent(new Event("close"));
    };
    socket.send = (text) => {
      const { id, method, params } = JSON.parse(text);
      if (id === undefined) return;
      socket.filter = method === "programSubscribe" ? params[1].filters[0].memcmp : undefined;
      socket.deliver({ jsonrpc: "2.0", id, result: socket.filter ? 1 : true });
    };
    this.#travel().then(() => {
      if (this.state === "refusing") socket.dispatchEvent(new Event("error"));
      if (this.state !== "up" || socket.readyState !== 0) return;
      this.sockets.add(socket);
      socket.readyState = socket.OPEN;
      socket.dispatchEvent(new Event("open"));
    });
    return socket;
  }

  notify(result) {
    const data = Buffer.from(result.value.account.data[0], "base64");
    for (const socket of this.sockets) {
      if (!socket.filter || !matches(data, socket.filter)) continue;
      socket.deliver({ jsonrpc: "2.0", method: "programNotification", params: { subscription: 1, result } });
    }
  }
}
