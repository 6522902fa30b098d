// The compiled program in LiteSVM, behind the RPC methods that the SDK uses. Unlike a validator's, its accounts
// can be written, so a book of 100,000 orders need not be placed one by one.
import { join } from "node:path";
import * as sdk from "@lastcall/sdk";
import * as generated from "@lastcall/sdk/generated";
import * as token from "@solana-program/token";
import * as kit from "@solana/kit";
import { FailedTransactionMetadata, LiteSVM } from "litesvm";
import { CHECKOUT } from "../../../app/localnet/localnet.ts";

export const DOLLAR = 1_000_000n;
export const TOKEN_2022 = "TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb";
const PROGRAM = generated.LASTCALL_PROGRAM_ADDRESS;
const MAX_TRANSACTION_BYTES = 1_232;
const START = 1_800_000_000n;

const base64 = (bytes) => [Buffer.from(bytes).toString("base64"), "base64"];
const newAddress = () => kit.getAddressDecoder().decode(crypto.getRandomValues(new Uint8Array(32)));
const accountOf = (found) =>
  found?.data && found.lamports > 0n
    ? { owner: found.programAddress, lamports: found.lamports, data: base64(found.data) }
    : null;

function outcomeOf(result) {
  const meta = result.meta?.() ?? result;
  const failure = result instanceof FailedTransactionMetadata && result.err();
  const code = failure.err?.().code;
  const returned = meta.returnData().data();
  return {
    err: !failure ? null : code === undefined ? String(result) : { InstructionError: [0, { Custom: code }] },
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
  svm = new LiteSVM().withSigverify(false).withBlockhashCheck(false);
  /** The outcome of each transaction sent, by signature. */
  sent = new Map();
  client = this.newClient();

  constructor(program = token.TOKEN_PROGRAM_ADDRESS) {
    const folder = process.env.SBF_OUT_DIR ?? join(CHECKOUT, "target/deploy");
    this.svm.addProgramFromFile(PROGRAM, join(folder, "lastcall.so"));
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
    const transport = async ({ payload }) => ({ result: this.#methods[payload.method](...payload.params) });
    return sdk.createClient({
      url: "http://127.0.0.1",
      programAddress: PROGRAM,
      confirmIntervalMs: 0,
      transport,
      ...options,
    });
  }

  #methods = {
    getBlockHeight: () => 0n,
    getRecentPrioritizationFees: () => [],
    getLatestBlockhash: () => ({
      value: { blockhash: this.svm.latestBlockhash(), lastValidBlockHeight: 1n },
    }),
    getMinimumBalanceForRentExemption: (size) => this.svm.minimumBalanceForRentExemption(BigInt(size)),
    getMultipleAccounts: (addresses) => ({
      value: addresses.map((it) => accountOf(this.svm.getAccount(it))),
    }),
    getSignatureStatuses: ([signature]) => ({
      value: [{ slot: 0n, confirmationStatus: "confirmed", err: this.sent.get(signature).err }],
    }),
    getTransaction: (signature) => ({ meta: this.sent.get(signature) }),
    sendTransaction: (wire) => {
      const transaction = decodeTransaction(wire);
      const signature = kit.getSignatureFromTransaction(transaction);
      this.sent.set(signature, outcomeOf(this.svm.sendTransaction(transaction)));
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

  /** Writes `holder`'s associated account. `extension` is a Token-2022 one's type and bytes. */
  async writeTokenAccount(asset, holder, { extension, ...fields } = {}) {
    const base = token.getTokenEncoder().encode({
      ...{ mint: asset.mint, owner: holder, amount: 0n, state: token.AccountState.Initialized },
      ...{ delegate: null, delegatedAmount: 0n, isNative: null, closeAuthority: null, ...fields },
    });
    const u16 = (value) => kit.getU16Encoder().encode(value);
    const rest = extension
      ? [2, ...u16(extension.type), ...u16(extension.bytes.length), ...extension.bytes]
      : [];
    this.write(await sdk.findTokenAccount(asset, holder), asset.program, [...base, ...rest]);
  }

  /** The atoms in all of `holder`'s accounts. */
  balanceOf({ mint, program }, holder) {
    return this.svm
      .getProgramAccounts(program)
      .filter(({ data }) => data.length >= token.getTokenSize())
      .map(({ data }) => token.getTokenDecoder().decode(data))
      .reduce(
        (sum, account) => (account.mint === mint && account.owner === holder ? sum + account.amount : sum),
        0n,
      );
  }

  async newWallet() {
    const wallet = await kit.generateKeyPairSigner();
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
    const owners = new Map(
      [...new Set(orders.map(({ owner }) => owner))].map((it) => [it, kit.getAddressEncoder().encode(it)]),
    );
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
