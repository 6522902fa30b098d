// The compiled programs in LiteSVM, behind the RPC methods that the SDK uses. Unlike a validator's, its accounts
// can be written, so a book of 100,000 orders need not be placed one by one.
import { join } from "node:path";
import * as sdk from "@lastcall/sdk";
import * as generated from "@lastcall/sdk/generated";
import { BOX_OFFICE_PROGRAM_ADDRESS } from "@lastcall/sdk/generated/box-office";
import * as token from "@solana-program/token";
import * as kit from "@solana/kit";
import { FailedTransactionMetadata, LiteSVM } from "litesvm";
import { CHECKOUT } from "../../../app/localnet/localnet.ts";

export const DOLLAR = 1_000_000n;
export { TOKEN_2022 } from "./mints.js";
const PROGRAM = generated.LASTCALL_PROGRAM_ADDRESS;
const MAX_TRANSACTION_BYTES = 1_232;
export const START = 1_800_000_000n;

const base64 = (bytes) => [Buffer.from(bytes).toString("base64"), "base64"];
const bytesOf = (address) => kit.getAddressEncoder().encode(address);
export const newAddress = () => kit.getAddressDecoder().decode(crypto.getRandomValues(new Uint8Array(32)));
export const matches = (data, { bytes, offset }) =>
  kit.containsBytes(data, kit.getBase58Encoder().encode(bytes), Number(offset));
const accountOf = (found) =>
  found?.data && found.lamports > 0n
    ? { owner: found.programAddress, lamports: found.lamports, data: base64(found.data) }
    : null;

/** As an RPC node writes it. LiteSVM names an error only in its description. */
function errorOf(failure) {
  const [, index, code, inner, outer] =
    /err: (?:InstructionError\((\d+), (?:Custom\((\d+)|(\w+))|(\w+))/.exec(failure);
  return outer ?? { InstructionError: [Number(index), inner ?? { Custom: Number(code) }] };
}

function outcomeOf(result) {
  const meta = result.meta?.() ?? result;
  const returned = meta.returnData().data();
  return {
    err: result instanceof FailedTransactionMetadata ? errorOf(result) : null,
    logs: meta.logs(),
    logMessages: meta.logs(),
    unitsConsumed: meta.computeUnitsConsumed(),
    returnData: returned.length > 0 ? { programId: PROGRAM, data: base64(returned) } : null,
  };
}

function decodeTransaction(wire) {
  const bytes = Buffer.from(wire, "base64");
  if (bytes.length > MAX_TRANSACTION_BYTES) throw new Error(`A transaction of ${bytes.length} bytes`);
  return kit.getTransactionDecoder().decode(bytes);
}

export class Vm {
  svm = new LiteSVM().withNativeMints().withSigverify(false).withBlockhashCheck(false);
  /** The outcome of each transaction sent, by signature. */
  sent = new Map();
  /** Each transaction is listed in a slot of its own. */
  #slot = 0n;
  answer = ({ method, params }) => ({ result: this.#methods[method](...params) });
  transport = async ({ payload }) => this.answer(payload);
  client = this.newClient();

  constructor(program = token.TOKEN_PROGRAM_ADDRESS) {
    const folder = process.env.SBF_OUT_DIR ?? join(CHECKOUT, "target/deploy");
    this.svm.addProgramFromFile(PROGRAM, join(folder, "lastcall.so"));
    this.svm.addProgramFromFile(BOX_OFFICE_PROGRAM_ADDRESS, join(folder, "box_office.so"));
    this.setTime(START);
    [this.cash, this.token] = [6, 0].map((decimals) => {
      const mint = newAddress();
      const fields = {
        decimals,
        supply: 0n,
        isInitialized: true,
        mintAuthority: null,
        freezeAuthority: mint,
      };
      this.write(mint, program, token.getMintEncoder().encode(fields));
      return { mint, program };
    });
  }

  newClient(options) {
    return sdk.createClient({
      url: "http://127.0.0.1",
      programAddress: PROGRAM,
      confirmIntervalMs: 0,
      transport: this.transport,
      ...options,
    });
  }

  #methods = {
    getAccountInfo: (address) => ({ value: { executable: this.svm.getAccount(address).executable } }),
    getBlockHeight: () => 0n,
    getRecentPrioritizationFees: () => [],
    getLatestBlockhash: () => ({
      value: { blockhash: this.svm.latestBlockhash(), lastValidBlockHeight: 1n },
    }),
    getMinimumBalanceForRentExemption: (size) => this.svm.minimumBalanceForRentExemption(BigInt(size)),
    getMultipleAccounts: (addresses) => ({
      value: addresses.map((it) => accountOf(this.svm.getAccount(it))),
    }),
    getProgramAccounts: (program, { filters }) =>
      this.svm
        .getProgramAccounts(program)
        .filter(({ data }) => filters.every(({ memcmp }) => matches(data, memcmp)))
        .map((it) => ({ pubkey: it.address, account: accountOf(it) })),
    getSignaturesForAddress: (address, { before, limit }) => {
      const listed = [...this.sent]
        .filter(([, { message }]) => message.staticAccounts.includes(address))
        .reverse();
      const first = listed.findIndex(([signature]) => signature === before) + 1;
      return listed
        .slice(first, first + limit)
        .map(([signature, { err, slot }]) => ({ signature, err, slot }));
    },
    getSignatureStatuses: ([signature]) => ({
      value: [{ slot: 0n, confirmationStatus: "confirmed", err: this.sent.get(signature).err }],
    }),
    getTokenAccountsByOwner: (owner, { mint, programId = this.svm.getAccount(mint).programAddress }) => ({
      value: this.#accountsOf({ mint, program: programId }, owner).map((it) => ({
        pubkey: it.address,
        account: accountOf(it),
      })),
    }),
    getTransaction: (signature) => ({ meta: this.sent.get(signature) }),
    sendTransaction: (wire) => {
      const transaction = decodeTransaction(wire);
      const signature = kit.getSignatureFromTransaction(transaction);
      const message = kit.getCompiledTransactionMessageDecoder().decode(transaction.messageBytes);
      this.sent.set(signature, {
        ...outcomeOf(this.svm.sendTransaction(transaction)),
        message,
        slot: ++this.#slot,
      });
      return signature;
    },
    simulateTransaction: (wire, { accounts }) => {
      const result = this.svm.simulateTransaction(decodeTransaction(wire));
      const find = (wanted) => accountOf(result.postAccounts?.().find(({ address }) => address === wanted));
      return { value: { ...outcomeOf(result), accounts: accounts.addresses.map(find) } };
    },
  };

  setTime(time) {
    const clock = this.svm.getClock();
    clock.unixTimestamp = time;
    this.svm.setClock(clock);
  }

  read(address) {
    return Buffer.from(this.svm.getAccount(address).data);
  }

  write(address, programAddress, data) {
    const space = BigInt(data.length);
    const lamports = this.svm.minimumBalanceForRentExemption(space);
    this.svm.setAccount({
      address,
      programAddress,
      data: new Uint8Array(data),
      space,
      lamports,
      executable: false,
    });
  }

  /** Writes `holder`'s associated account, or the one at `address`. `extension` is a Token-2022 one's type and bytes. */
  async writeTokenAccount(asset, holder, { address, extension, ...fields } = {}) {
    const base = token.getTokenEncoder().encode({
      ...{ mint: asset.mint, owner: holder, amount: 0n, state: token.AccountState.Initialized },
      ...{ delegate: null, delegatedAmount: 0n, isNative: null, closeAuthority: null, ...fields },
    });
    const u16 = (value) => kit.getU16Encoder().encode(value);
    const rest = extension
      ? [2, ...u16(extension.type), ...u16(extension.bytes.length), ...extension.bytes]
      : [];
    address ??= await sdk.findTokenAccount(asset, holder);
    this.write(address, asset.program, [...base, ...rest]);
    return address;
  }

  #accountsOf({ mint, program }, holder) {
    return this.svm
      .getProgramAccounts(program)
      .filter(({ data }) => data.length >= token.getTokenSize())
      .filter(({ data }) => kit.containsBytes(data, bytesOf(holder), 32))
      .filter(({ data }) => !mint || kit.containsBytes(data, bytesOf(mint), 0));
  }

  /** The atoms in all of `holder`'s accounts. */
  balanceOf(asset, holder) {
    return this.#accountsOf(asset, holder).reduce(
      (sum, { data }) => sum + token.getTokenDecoder().decode(data).amount,
      0n,
    );
  }

  /** Runs instructions without the SDK, and gives what they returned. */
  async run(payer, ...instructions) {
    const transaction = await kit.pipe(
      kit.createTransactionMessage({ version: 0 }),
      (message) => kit.setTransactionMessageFeePayerSigner(payer, message),
      (message) => this.svm.setTransactionMessageLifetimeUsingLatestBlockhash(message),
      (message) => kit.appendTransactionMessageInstructions(instructions, message),
      kit.signTransactionMessageWithSigners,
    );
    const result = this.svm.sendTransaction(transaction);
    if (result instanceof FailedTransactionMetadata) throw new Error(String(result));
    this.svm.expireBlockhash();
    return Buffer.from(result.returnData().data());
  }

  async newWallet(wallet) {
    wallet ??= await kit.generateKeyPairSigner();
    this.svm.airdrop(wallet.address, 10n ** 10n);
    await this.writeTokenAccount(this.cash, wallet.address, { amount: 100_000n * DOLLAR });
    await this.writeTokenAccount(this.token, wallet.address, { amount: 1_000n });
    return wallet;
  }

  async newMarket(creator, terms) {
    const { address } = await sdk.createMarket(this.client, {
      ...{ creator, name: "Test show", cashMint: this.cash.mint, tokenMint: this.token.mint },
      ...{ pool: "invited", retrieval: START + 86_400n, reservePrice: 10n * DOLLAR, ...terms },
    });
    return sdk.fetchMarket(this.client, address);
  }

  /** Makes a book full, as it is once it may not grow. */
  dropSpareRow(book) {
    const data = this.read(book);
    const [found, start] = generated.getBookDecoder().read(data, 0);
    const { capacity } = found.head;
    const size = generated.getOrderEncoder().fixedSize;
    const head = generated
      .getBookEncoder()
      .encode({ ...found, head: { ...found.head, capacity: capacity - 1 } });
    const [rows, ranks] = [
      data.subarray(start, start + (capacity - 1) * size),
      data.subarray(start + capacity * size, -4),
    ];
    this.write(book, PROGRAM, Buffer.concat([head, rows, ranks]));
  }

  /** Writes a book as placing these one-lot orders, best first, would leave it, with their escrow in the vault. */
  fillBook(market, side, orders, capacity = orders.length + 1) {
    const book = side === "buy" ? market.account.bids : market.account.asks;
    const account = generated.getMarketDecoder().decode(this.read(market.address));
    const count = orders.length;
    const slots = { used: count, occupied: count, firstVacant: 0, spare: 0 };
    const empty = generated.getBookDecoder().decode(this.read(book));
    const head = generated.getBookEncoder().encode({ ...empty, head: { slots, capacity, resting: count } });
    const encoder = generated.getOrderEncoder();
    const [rows, ranks] = [Buffer.alloc(capacity * encoder.fixedSize), Buffer.alloc(capacity * 4)];
    const owners = new Map([...new Set(orders.map(({ owner }) => owner))].map((it) => [it, bytesOf(it)]));
    let escrow = 0n;
    for (const [row, { owner, price, goodTill = 2n ** 63n - 1n }] of orders.entries()) {
      const order = { owner: owners.get(owner), id: ++account.state.lastOrderId, price, lots: 1n, goodTill };
      rows.set(
        encoder.encode({ ...order, owed: { cash: 0n, tokens: 0n }, filled: 0, nextVacant: 0 }),
        row * encoder.fixedSize,
      );
      ranks.writeUInt32LE(row, (count - 1 - row) * 4);
      escrow += side === "buy" ? price : market.terms.lotSize;
    }
    this.write(book, PROGRAM, Buffer.concat([head, rows, ranks]));
    account.state.held[side === "buy" ? "cash" : "tokens"] += escrow;
    this.write(market.address, PROGRAM, generated.getMarketEncoder().encode(account));

    const { vault, program } = side === "buy" ? market.cash : market.token;
    const held = token.getTokenDecoder().decode(this.read(vault));
    this.write(vault, program, token.getTokenEncoder().encode({ ...held, amount: held.amount + escrow }));
  }
}
