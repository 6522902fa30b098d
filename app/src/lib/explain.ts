import { type ErrorCode, isLastcallError, PartlyFilledError } from "@lastcall/sdk";
import { formatTickets } from "./format";

export type Explanation = { title: string; text: string };

const PRICE_MOVED = {
  title: "The price moved",
  text: "It changed before your order went through, so nothing was traded. Check the new total and try again.",
};

const TAKEN = {
  title: "Someone got there first",
  text: "That many are no longer available, so nothing was traded. Check the new total and try again.",
};

const SPOT_MOVED = {
  title: "The price moved",
  text: "It changed before your request went through, so nothing happened. Check the new price and try again.",
};

const FULL = {
  title: "This market holds all the offers that it can",
  text: "Only a better price than the worst of them gets in. Nothing was charged.",
};

const GONE = { title: "That offer has already ended", text: "It may have just been filled." };

/** The program's own messages speak of lots, cranks and retrieval. These are for people who know none of those. */
const PLAIN: Partial<Record<ErrorCode, Explanation>> = {
  CashAboveBound: PRICE_MOVED,
  CashBelowBound: PRICE_MOVED,
  SpotBelowBound: SPOT_MOVED,
  SpotAboveBound: SPOT_MOVED,
  SpotFarFromPrice: {
    title: "The price moved",
    text: "It is now too far from what you say a ticket is worth, so nothing was deposited.",
  },
  BookFull: FULL,
  NotWorstOrder: FULL,
  NotInvited: { title: "This wallet is not invited", text: "Only the market's creator can invite it." },
  TooFewLots: TAKEN,
  NothingFilled: TAKEN,
  OrderNotFound: GONE,
  OrderNotResting: GONE,
  SignatureDeclined: {
    title: "Not approved in your wallet",
    text: "Nothing was sent and nothing was charged. Try again when you are ready.",
  },
  ApprovalExpired: {
    title: "Approval took too long",
    text: "Nothing was sent and nothing was charged. Try again, and approve within half a minute.",
  },
  InsufficientFunds: { title: "Not enough in your wallet", text: "Add funds or choose a smaller amount." },
  InsufficientSol: {
    title: "Your wallet needs a little SOL",
    text: "SOL pays the network's fee, and a deposit for each new account.",
  },
  SaleOver: { title: "The sale is over", text: "Nothing happened." },
  AlreadyRepriced: { title: "The prices are up to date", text: "Someone else has just updated them." },
  EventOver: { title: "The event is over", text: "Nothing happened." },
  TradingClosed: { title: "Sales have ended", text: "Nothing was traded." },
  CrankDue: { title: "The market is updating", text: "Try again in a few seconds." },
  CashLimit: { title: "That is too large", text: "The market cannot hold that much money." },
  TokenLimit: { title: "That is too large", text: "The market cannot hold that many tickets." },
  ProceedsRoundToZero: { title: "That would pay you nothing", text: "The price is too low to sell at." },
  NotLanded: { title: "The network was too busy", text: "Nothing happened and nothing was charged." },
};

/** By a token program's name for the error. The SDK's own words speak of commands and options. */
const OBSTACLES: Partial<Record<string, Explanation>> = {
  NoMemo: {
    title: "Your account asks for a memo",
    text: "It refuses transfers without one, and a market sends none. Turn off required memos for this token, in your wallet or with spl-token disable-required-transfer-memos, and try again.",
  },
  CpiGuardTransferBlocked: {
    title: "Your account blocks payments to programs",
    text: "Turn off its CPI guard for this token, in your wallet or with spl-token disable-cpi-guard, and try again.",
  },
  CpiGuardBurnBlocked: {
    title: "Your account will not let a program take its tickets",
    text: "Turn off its CPI guard for this token, in your wallet or with spl-token disable-cpi-guard, and try again.",
  },
  NonConfidentialTransfersDisabled: {
    title: "Your account takes only confidential transfers",
    text: "Allow ordinary ones for this token, in your wallet or with spl-token enable-non-confidential-credits, and try again.",
  },
  AccountFrozen: {
    title: "A token account is blocked",
    text: "It has been frozen by its mint's authority, the token's issuer, who alone can thaw it. Whatever the market owes you waits until then.",
  },
  OwnerMismatch: {
    title: "Your account has another owner",
    text: "Your wallet's account for this token was given to someone else. Use another wallet.",
  },
};

const REFUSED_MINT: ErrorCode[] = [
  "TransferFeeMint",
  "TransferHookMint",
  "ClosableMint",
  "PermanentDelegateMint",
  "PausableMint",
  "NonTransferableMint",
  "FrozenByDefaultMint",
  "UnknownMintExtension",
];

/** Whether one token account is in the way, so that the other asset can still move. */
export function isObstacle(error: unknown): boolean {
  return isLastcallError(error) && error.reason !== undefined && error.reason in OBSTACLES;
}

/** The cause's own text would say that nothing was traded, so only its title is kept. */
function explainPart({ fill, cause }: PartlyFilledError): Explanation {
  const traded = fill ? formatTickets(fill.lots) : "some tickets";
  return {
    title: "Only part went through",
    text: `It took several transactions, and ${traded} changed hands before one stopped. ${explain(cause).title}. Look at your history before you try again.`,
  };
}

export function explain(error: unknown): Explanation {
  const text = error instanceof Error ? error.message : String(error);
  if (error instanceof PartlyFilledError) return explainPart(error);
  if (isLastcallError(error, "OutcomeUnknown")) return { title: "Not confirmed yet", text: `${text}.` };
  if (isLastcallError(error, ...REFUSED_MINT))
    return { title: "A market cannot use that token", text: `${text}.` };
  if (isLastcallError(error) && error.reason === "WalletCheckFailed") {
    return { title: "Your wallet stopped this", text: `${text}.` };
  }
  if (isLastcallError(error, "RpcUnavailable")) {
    // The message has the provider's own reason, such as a quota that is used up.
    const reason = text.replace(/\.$/, "");
    return { title: "Cannot reach the network", text: `${reason}. Nothing was sent. Try again in a moment.` };
  }
  return (
    (isLastcallError(error) ? (PLAIN[error.code] ?? OBSTACLES[error.reason ?? ""]) : undefined) ?? {
      title: "That did not work",
      text,
    }
  );
}
