// Checks an object of options. Callers spread orders, quotes and objects of their own into one, so an unknown key
// is refused only if it looks meant for an option, whose default would otherwise take its place unnoticed.
import { LastcallError } from "../errors.js";
import { excerptOf } from "../excerpt.js";
import { isObject, type Rule } from "./values.js";

/** One for every option, so that none can be added unchecked. */
export type Rules<Options> = Record<keyof Options, Rule>;

/** What other exchanges, and our other functions, call an option. They are matched in lower case. */
const OTHER_NAMES: Record<string, RegExp> = {
  limit: /^(price)?limit|^(max|min|worst)(imum)?price/,
  minCash: /^min(imum)?(amount|out|price)|^slippage/,
  minSpot: /^(price)?limit|^min(imum)?(cash|price)|^slippage/,
  bounds: /^(least|most|maxspot|spotbounds)$|^slippage/,
  goodTill: /^(good|valid)?(un)?till?|^expir|^(deadline|ttl|gtt)$/,
  kind: /^(order)?(type|kind)$|^(is)?(postonly|fillorkill|immediateorcancel|fok|ioc|timeinforce|tif)$/,
  toAuction: /^(join)?auction$/,
  portion: /^(lots|amount|fraction|share|part|bps)$|^percent/,
  assets: /^only$/,
  place: /^(new)?(orders|bids|asks)$/,
  collect: /^claims?$/,
  cancel: /^cancel/,
  payer: /^feepayer$/,
  cashAccount: /^(cash|quote)(token)?(account|ata)$/,
  tokenAccount: /^(tickets?|token|base|source|destination)(token)?(account|ata)$/,
  floor: /^floorprice$/,
  pool: /^(pool)?(type|kind)$|^(is)?invite/,
  deposit: /^(lots|(first|initial)deposit)$/,
  expiry: /^expir/,
  feeBps: /^fee(rate|percent|basispoints)?$/,
  auction: /^auction(type|kind)$/,
  creators: /^organi[sz]ers?$/,
  organisers: /^creators?$/,
  list: /^(list)?price$/,
  lowest: /^(min(imum)?|lowest|floor)(price)?$/,
  highest: /^(max(imum)?|highest)(price)?$/,
  retrieval: /^sales?(close|end)/,
  reservePrice: /^reserve$/,
  cashMint: /^currency$/,
  ends: /^(end(s?at|time)?|until)$/,
  lamports: /^(fees?|sol|amount|funds?)$/,
  at: /^(time|now)$/,
  tokenMint: /^(tickets?|existing)?mint$/,
};

const MAX_KEY_SHOWN = 40;

/** A snapshot's field, one letter from an option. */
const NOT_MISSPELT = ["floors"];

/** A copy of `options`, with each value as its rule returns it. `within` names an object that is itself an option. */
export function checked<Options extends object>(
  options: Options,
  rules: Rules<NoInfer<Options>>,
  within?: string,
): Options {
  if (!isObject(options))
    throw new LastcallError("InvalidOption", `${within ?? "The options"} must be an object`);
  const given: Record<string, unknown> = options;
  const path = (key: string): string => (within ? `${within}.${key}` : key);
  for (const [key, value] of Object.entries(given)) {
    if (key in rules || value === undefined || NOT_MISSPELT.includes(key)) continue;
    const meant = Object.keys(rules).find((option) => isMeantFor(key, option, given[option]));
    if (meant) {
      throw new LastcallError(
        "InvalidOption",
        `${path(excerptOf(key, { length: MAX_KEY_SHOWN }))} is not an option here. Did you mean ${path(meant)}?`,
      );
    }
  }
  const values = Object.entries<Rule>(rules).map(([key, rule]) => [key, rule(given[key], path(key))]);
  return { ...options, ...(Object.fromEntries(values) as Partial<Options>) };
}

/** The rule for an option that is an object. */
export function shaped<Options extends object>(rules: Rules<Options>): Rule<Options> {
  return (value, name) => checked(value as Options, rules, name);
}

/** The rule for an option that is an array. */
export function listOf<Item>(item: Rule<Item>): Rule<Item[]> {
  return (value, name) => {
    if (!Array.isArray(value)) throw new LastcallError("InvalidOption", `${name} must be an array`);
    return Array.from(value, (given: unknown, index) => item(given, `${name}[${index}]`));
  };
}

function isMeantFor(key: string, option: string, optionValue: unknown): boolean {
  const [typed, proper] = [key.toLowerCase().replace(/[^a-z\d]/g, ""), option.toLowerCase()];
  if (typed === proper) return true;
  if (optionValue !== undefined && optionValue !== null) return false;
  const slips = proper.length > 6 ? 2 : proper.length > 3 ? 1 : 0;
  return (typed[0] === proper[0] && isWithin(slips, typed, proper)) || !!OTHER_NAMES[option]?.test(typed);
}

/** Whether that many letters dropped, added, changed or swapped turn one word into the other. */
function isWithin(slips: number, left: string, right: string): boolean {
  if (left === right) return true;
  if (left[0] === right[0]) return isWithin(slips, left.slice(1), right.slice(1));
  if (slips === 0) return false;
  const skip = (fromLeft: number, fromRight: number): boolean =>
    isWithin(slips - 1, left.slice(fromLeft), right.slice(fromRight));
  return (
    skip(1, 0) || skip(0, 1) || skip(1, 1) || (left[0] === right[1] && left[1] === right[0] && skip(2, 2))
  );
}
