/** Signs as `owner`, but first lets `interloper` act once: after the SDK has read the market and simulated. */
export function signingAfter(owner, interloper) {
  let acted;
  return {
    address: owner.address,
    signTransactions: async (transactions) => {
      await (acted ??= interloper());
      return owner.signTransactions(transactions);
    },
  };
}
