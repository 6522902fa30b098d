import {
  address,
  assertIsTransactionWithinSizeLimit,
  getCompiledTransactionMessageDecoder,
  getTransactionCodec,
  getTransactionLifetimeConstraintFromCompiledTransactionMessage,
  type TransactionModifyingSigner,
} from "@solana/kit";
import type { SolanaSignTransactionMethod } from "@solana/wallet-standard-features";
import type { WalletAccount } from "@wallet-standard/base";
import { settings } from "../settings";

/** The wallet only signs. The SDK sends, so that it can resend the same bytes. */
export function signerOf(
  account: WalletAccount,
  sign: SolanaSignTransactionMethod,
): TransactionModifyingSigner {
  const codec = getTransactionCodec();
  return {
    address: address(account.address),
    async modifyAndSignTransactions(transactions) {
      const outputs = await sign(
        ...transactions.map((transaction) => ({
          account,
          chain: settings.chain,
          transaction: new Uint8Array(codec.encode(transaction)),
        })),
      );
      return Promise.all(
        outputs.map(async ({ signedTransaction }) => {
          const signed = codec.decode(signedTransaction);
          assertIsTransactionWithinSizeLimit(signed);
          const message = getCompiledTransactionMessageDecoder().decode(signed.messageBytes);
          const lifetimeConstraint =
            await getTransactionLifetimeConstraintFromCompiledTransactionMessage(message);
          return { ...signed, lifetimeConstraint };
        }),
      );
    },
  };
}
