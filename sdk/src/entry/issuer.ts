// Anyone can make an event of anyone's tickets, and a pass for it would burn them for nothing.
import { type Address, getAddressDecoder, unwrapOption } from "@solana/kit";
import { type Warning, warnIf } from "../advice/warnings.js";
import type { Client } from "../client.js";
import { LastcallError } from "../errors.js";
import { entranceObject } from "../input/values.js";
import { fetchAccounts, type RawAccount } from "../read/accounts.js";
import { belongsToTokenProgram, decodeMint, extensionOf } from "../tokens/accounts.js";
import { type Entrance, listEntrances } from "./accounts.js";
import { fetchSharingWarnings } from "./sharing.js";

/** Who may mint it or, failing that, edit the name on it. */
export function issuerOf(mint: RawAccount | null | undefined): Address | null {
  if (!belongsToTokenProgram(mint)) return null;
  const editor = extensionOf(mint, "metadata")?.slice(0, 32);
  const minter = unwrapOption(decodeMint(mint).mintAuthority);
  return (
    minter ?? (editor?.length === 32 && editor.some(Boolean) ? getAddressDecoder().decode(editor) : null)
  );
}

/**
 * What a fan should know before burning tickets here. It throws `CopiedEvent` if their issuer has another event for
 * them. It warns if the organiser is not the issuer, or has another event that takes the same tickets.
 */
export async function vetEntrance(client: Client, entrance: Entrance): Promise<Warning[]> {
  entranceObject(entrance, "entrance");
  const { tokenMint, market, organiser } = entrance;
  const warnings = await Promise.all([
    vetIssuer(client, entrance),
    fetchSharingWarnings(client, { tokenMint, market, organiser }),
  ]);
  return warnings.flat();
}

async function vetIssuer(client: Client, entrance: Entrance): Promise<Warning[]> {
  const issuer = issuerOf((await fetchAccounts(client, [entrance.tokenMint]))[0]);
  if (issuer === entrance.organiser) return [];
  const issuers = issuer ? await listEntrances(client, { organisers: [issuer] }) : [];
  const genuine = issuers.find(({ tokenMint }) => tokenMint === entrance.tokenMint);
  if (!genuine) return warnIf(true, "NotIssuersEvent");
  throw new LastcallError(
    "CopiedEvent",
    `This event is a copy. The tickets' issuer has their own, on market ${genuine.market}: get your pass there`,
  );
}
