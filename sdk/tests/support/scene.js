// A market in LiteSVM, and four people who deal in it.
import * as sdk from "@lastcall/sdk";
import { DOLLAR, Vm } from "./vm.js";

export const POOL = { lots: 100n, cash: 5_000n * DOLLAR };
export const bid = (lots, dollars) => ({ side: "buy", lots, price: BigInt(dollars) * DOLLAR });
export const ask = (lots, dollars) => ({ ...bid(lots, dollars), side: "sell" });

export async function newScene(terms) {
  const vm = new Vm();
  const people = {};
  for (const name of ["creator", "maker", "fan", "provider"]) people[name] = await vm.newWallet();
  const balancesOf = ({ address }) => [vm.cash, vm.token].map((asset) => vm.balanceOf(asset, address));
  const [startingCash, startingTokens] = balancesOf(people.fan);
  const market = await vm.newMarket(people.creator, terms);

  async function act(send, owner, options) {
    vm.svm.expireBlockhash();
    return send(vm.client, { market: await sdk.fetchMarket(vm.client, market.address), owner, ...options });
  }
  const nameOf = (party) => Object.keys(people).find((name) => people[name].address === party) ?? party;
  return {
    ...{ vm, market, people, act },
    buy: (lots) => act(sdk.buy, people.fan, { lots, maxCash: 10_000n * DOLLAR }),
    place: async (owner, ...place) =>
      (await act(sdk.updateOrders, owner, { place })).updated.placements.map(({ resting }) => resting),
    /** The change in someone's token accounts. */
    gainOf(person) {
      const [cash, tokens] = balancesOf(person);
      return { cash: cash - startingCash, tokens: tokens - startingTokens };
    },
    /** Each trade in words. */
    told: (trades) =>
      trades.map(
        ({ kind, buyer, seller, lots, cash }) =>
          `${kind}: ${nameOf(buyer)} buys ${lots} from ${nameOf(seller)} for ${sdk.formatAmount(cash, 6)}`,
      ),
  };
}
