import {
  appendTransactionMessageInstruction,
  compileTransaction,
  decompileTransactionMessage,
  getCompiledTransactionMessageCodec,
  partiallySignTransaction,
} from "@solana/kit";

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

/** A wallet that signs with the blockhash that `choose()` resolves to, in place of the one that it was offered. */
export function replacingBlockhash(owner, choose) {
  const codec = getCompiledTransactionMessageCodec();
  return {
    address: owner.address,
    async modifyAndSignTransactions([transaction]) {
      const messageBytes = codec.encode({
        ...codec.decode(transaction.messageBytes),
        lifetimeToken: await choose(),
      });
      return [await partiallySignTransaction([owner.keyPair], { ...transaction, messageBytes })];
    },
  };
}

/** A wallet that puts `instruction` behind what it is asked to sign, as some do with checks of their own. */
export function appending(owner, instruction) {
  return {
    address: owner.address,
    async modifyAndSignTransactions([{ messageBytes }]) {
      const message = decompileTransactionMessage(getCompiledTransactionMessageCodec().decode(messageBytes));
      const longer = compileTransaction(appendTransactionMessageInstruction(instruction, message));
      return [await partiallySignTransaction([owner.keyPair], longer)];
    },
  };
}
