//! What wallets hold: native SOL, and token accounts with settings of their own.
