// What others can still do once a fan has paid.
import { fetchTicketWarnings, type Mint } from "@lastcall/sdk";
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { client } from "../settings";
import { Notice } from "../ui/Notice";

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

export function OrganiserNote(): ReactNode {
  return (
    <p className="note">
      The organiser can take the money at any time, and nothing here refunds you if there is no show. They can
      also end this sale, and open another at other prices.
    </p>
  );
}
