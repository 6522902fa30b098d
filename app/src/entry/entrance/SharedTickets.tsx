// Tells an organiser, before they sign, that the tickets for a new event already belong to another.
import { fetchSharingWarnings, type Warning } from "@lastcall/sdk";
import type { Address } from "@solana/kit";
import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { client } from "../../settings";
import { Notice } from "../../ui/Notice";

export function useSharingWarnings(tokenMint: Address | undefined): UseQueryResult<Warning[]> {
  return useQuery({
    queryKey: ["sharing warnings", tokenMint],
    queryFn: tokenMint ? () => fetchSharingWarnings(client, { tokenMint }) : skipToken,
  });
}

export function SharedTicketsNotice({ warnings = [] }: { warnings: Warning[] | undefined }): ReactNode {
  return warnings.map(({ code, message }) => (
    <Notice key={code} tone="warning" title="These tickets are in use">
      {message}.
    </Notice>
  ));
}
