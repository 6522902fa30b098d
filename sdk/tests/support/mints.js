// Instructions that make Token-2022 mints, with the extensions that change how a wallet shows amounts.
import { findTokenAccount } from "@lastcall/sdk";
import { getCreateAccountInstruction } from "@solana-program/system";
import * as token from "@solana-program/token";
import * as kit from "@solana/kit";

export const TOKEN_2022 = "TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb";
const [INTEREST, SCALE] = [33, 43];
const [INITIALIZE, UPDATE] = [0, 1];
/** A token account's length, the kind of account, and one extension's type and length. */
const EXTENDED_BYTES = 170;

const f64 = (value) => kit.getF64Encoder().encode(value);
const i16 = (value) => kit.getI16Encoder().encode(value);

export const scaled = (multiplier) => ({ tag: SCALE, size: 56, bytes: f64(multiplier) });
export const interestBearing = (bps) => ({ tag: INTEREST, size: 52, bytes: i16(bps) });

function onMint(mint, data, signer) {
  const signers = signer ? [{ address: signer.address, role: kit.AccountRole.READONLY_SIGNER, signer }] : [];
  const accounts = [{ address: mint, role: kit.AccountRole.WRITABLE }, ...signers];
  return { programAddress: TOKEN_2022, accounts, data: Uint8Array.from(data) };
}

export const rescale = (mint, issuer, multiplier, from) =>
  onMint(mint, [SCALE, UPDATE, ...f64(multiplier), ...kit.getI64Encoder().encode(from)], issuer);

export const changeRate = (mint, issuer, bps) => onMint(mint, [INTEREST, UPDATE, ...i16(bps)], issuer);

/** A mint whose whole supply is `holder`'s. */
export async function mint2022({ issuer, rentOf, decimals, holder, amount, extension }) {
  const config = { programAddress: TOKEN_2022 };
  const newAccount = await kit.generateKeyPairSigner();
  const mint = newAccount.address;
  const space = BigInt(extension ? EXTENDED_BYTES + extension.size : token.getMintSize());
  const ata = await findTokenAccount({ mint, program: TOKEN_2022 }, holder);
  const authority = kit.getAddressEncoder().encode(issuer.address);
  const instructions = [
    getCreateAccountInstruction({
      ...config,
      payer: issuer,
      newAccount,
      space,
      lamports: await rentOf(space),
    }),
    ...(extension ? [onMint(mint, [extension.tag, INITIALIZE, ...authority, ...extension.bytes])] : []),
    token.getInitializeMint2Instruction(
      { mint, decimals, mintAuthority: issuer.address, freezeAuthority: issuer.address },
      config,
    ),
    token.getCreateAssociatedTokenIdempotentInstruction({
      payer: issuer,
      ata,
      owner: holder,
      mint,
      tokenProgram: TOKEN_2022,
    }),
    token.getMintToInstruction({ mint, token: ata, mintAuthority: issuer, amount }, config),
  ];
  return { mint, instructions };
}
