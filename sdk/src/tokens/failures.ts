// The numbered errors of the programs that hold tokens and SOL, each list in the order of its numbers.

/** The program's own name for an error, and its cause with any way out. */
export type Cause = readonly [name: string, message: string];

/** Token has the first twenty, and Token-2022 all. */
// prettier-ignore
export const TOKEN_ERRORS: readonly Cause[] = [
  ["NotRentExempt", "A token account holds too little SOL for its rent. Send it the difference"],
  ["InsufficientFunds", "The wallet holds too little for this"],
  ["InvalidMint", "The address given as a mint is not one. Check it, and the network"],
  ["MintMismatch", "A token account holds another token than this market's. Use an account of the right mint"],
  ["OwnerMismatch", "A token account belongs to another wallet. Sign as its owner, or use an account of your own"],
  ["FixedSupply", "The mint's supply is fixed, so no more can be minted"],
  ["AlreadyInUse", "The token account or mint exists already. Try again"],
  ["InvalidNumberOfProvidedSigners", "A multisig lists too few or too many signers"],
  ["InvalidNumberOfRequiredSigners", "A multisig requires too few or too many signatures"],
  ["UninitializedState", "A token account has not been initialized. Use one that has"],
  ["NativeNotSupported", "That cannot be done with wrapped SOL"],
  ["NonNativeHasBalance", "A token account cannot be closed while it holds tokens. Move them first"],
  ["InvalidInstruction", "The token program on this network does not know the instruction"],
  ["InvalidState", "A token account is in the wrong state for this"],
  ["Overflow", "A token account would hold more than 2^64 - 1 atoms. Use another account"],
  ["AuthorityTypeNotSupported", "The account has no authority of that kind"],
  ["MintCannotFreeze", "The mint has no freeze authority"],
  ["AccountFrozen", "A token account has been frozen by its mint's authority. Only the token's issuer can thaw it; a payout can go to another account"],
  ["MintDecimalsMismatch", "The number of decimals given is not the mint's"],
  ["NonNativeNotSupported", "That can be done only with wrapped SOL"],
  ["ExtensionTypeMismatch", "An extension does not go with those that the account has"],
  ["ExtensionBaseMismatch", "A mint's extension was used on a token account, or the reverse"],
  ["ExtensionAlreadyInitialized", "The account has that extension already"],
  ["ConfidentialTransferAccountHasBalance", "A token account cannot be closed while it has a confidential balance. Withdraw that first"],
  ["ConfidentialTransferAccountNotApproved", "The token's issuer has not approved the account for confidential transfers"],
  ["ConfidentialTransferDepositsAndTransfersDisabled", "The receiving account has turned off confidential transfers"],
  ["ConfidentialTransferElGamalPubkeyMismatch", "The encryption key is not the account's"],
  ["ConfidentialTransferBalanceMismatch", "The confidential balance is not the one that was proved"],
  ["MintHasSupply", "A mint cannot be closed while any of its tokens exist"],
  ["NoAuthorityExists", "Nobody has the authority to do that"],
  ["TransferFeeExceedsMaximum", "A transfer fee cannot be above 100%"],
  ["MintRequiredForTransfer", "A transfer of this token must name its mint"],
  ["FeeMismatch", "The transfer fee given is not the one that the mint charges"],
  ["FeeParametersMismatch", "The fee that was proved is not the one that the mint charges"],
  ["ImmutableOwner", "The token account's owner can never be changed"],
  ["AccountHasWithheldTransferFees", "A token account cannot be closed while it holds withheld fees. Harvest them to the mint first"],
  ["NoMemo", "The receiving token account requires a memo with each transfer, and a market sends none. Turn that off (spl-token disable-required-transfer-memos), or use another account"],
  ["NonTransferable", "This token can never be transferred"],
  ["NonTransferableNeedsImmutableOwnership", "A non-transferable token needs an account whose owner cannot change"],
  ["MaximumPendingBalanceCreditCounterExceeded", "The account has too many confidential transfers pending. Apply its pending balance first"],
  ["MaximumDepositAmountExceeded", "The confidential deposit is too large"],
  ["CpiGuardSettingsLocked", "A program cannot turn the CPI guard on or off"],
  ["CpiGuardTransferBlocked", "The paying token account has its CPI guard on, which stops any program from taking payment. Turn it off (spl-token disable-cpi-guard), or use another account"],
  ["CpiGuardBurnBlocked", "The account's CPI guard stops a program from burning its tokens. Turn it off (spl-token disable-cpi-guard), or use another account"],
  ["CpiGuardCloseAccountBlocked", "The account's CPI guard stops a program from closing it to someone else"],
  ["CpiGuardApproveBlocked", "The account's CPI guard stops a program from approving a delegate"],
  ["CpiGuardSetAuthorityBlocked", "The account's CPI guard stops a program from setting its authority"],
  ["CpiGuardOwnerChangeBlocked", "The account's owner cannot change while its CPI guard is on"],
  ["ExtensionNotFound", "The account lacks an extension that this needs"],
  ["NonConfidentialTransfersDisabled", "The receiving token account takes only confidential transfers. Allow others (spl-token enable-non-confidential-credits), or use another account"],
  ["ConfidentialTransferFeeAccountHasWithheldFee", "A token account cannot be closed while it holds confidential withheld fees"],
  ["InvalidExtensionCombination", "Those extensions cannot be combined"],
  ["InvalidLengthForAlloc", "An extension cannot be overwritten with one of another length"],
  ["AccountDecryption", "The confidential balance could not be decrypted"],
  ["ProofGeneration", "A confidential transfer's proof could not be made"],
  ["InvalidProofInstructionOffset", "A confidential transfer's proof is not where its instruction says"],
  ["HarvestToMintDisabled", "The mint does not let withheld fees be harvested to it"],
  ["SplitProofContextStateAccountsNotSupported", "The instruction cannot take its proof from several accounts"],
  ["NotEnoughProofContextStateAccounts", "An account with part of the proof is missing"],
  ["MalformedCiphertext", "An encrypted amount is malformed"],
  ["CiphertextArithmeticFailed", "Arithmetic on encrypted amounts failed"],
  ["PedersenCommitmentMismatch", "The commitments in a confidential transfer's proofs disagree"],
  ["RangeProofLengthMismatch", "A range proof has the wrong length"],
  ["IllegalBitLength", "A confidential amount has the wrong number of bits"],
  ["FeeCalculation", "The transfer fee could not be calculated"],
  ["IllegalMintBurnConversion", "This token cannot move between confidential and plain balances"],
  ["InvalidScale", "The mint's multiplier is not a valid one"],
  ["MintPaused", "The token's issuer has paused all transfers. Try again once it resumes them"],
  ["PendingBalanceNonZero", "The encryption key cannot change while a confidential balance is pending"],
];

// prettier-ignore
export const ASSOCIATED_TOKEN_ERRORS: readonly Cause[] = [
  ["InvalidOwner", "The wallet's associated token account has been given to another owner. Use another account"],
];

export const SYSTEM_ERRORS: readonly Cause[] = [
  ["AccountAlreadyInUse", "An account that this would create exists already"],
  ["ResultWithNegativeLamports", "The wallet has too little SOL for this, with the network's fee and rent"],
];

/** How a token program reports an address that holds no token account of its own. */
export const NOT_A_TOKEN_ACCOUNT = [
  "InvalidAccountData",
  "UninitializedAccount",
  "IncorrectProgramId",
  "InvalidAccountOwner",
];
