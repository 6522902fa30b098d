import { fetchTicketWarnings, type Mint } from "@lastcall/sdk";
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { client } from "../../settings";
import { Notice } from "../../ui/Notice";

/** What the tickets' issuer can still do once a fan has paid. */
export function TicketRisks({ token }: { token: Mint }): ReactNode {
  const { data: warnings = [] } = useQuery({
    queryKey: ["ticket warnings", token.mint],
    queryFn: () => fetchTicketWarnings(client, token),
  });
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning" title="Buy only if you trust these tickets' issuer">
      {warnings.map(({ message }) => `${message}.`).join(" ")}
    </Notice>
  );
}
