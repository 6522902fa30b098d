import { crank } from "@lastcall/sdk";
import type { ReactNode } from "react";
import type { Work } from "../../hooks/useAction";
import { client } from "../../settings";
import { ActionForm } from "../../ui/ActionForm";
import { Card } from "../../ui/Card";
import type { Overview } from "./overview";

const WORDS = {
  boundary: {
    title: "This market is waiting for an update",
    label: "Update it now",
    after: "Trading then goes on.",
  },
  auction: {
    title: "Nobody has settled this market yet",
    label: "Settle it now",
    after: "Everyone can then claim.",
  },
};

/** Lets a visitor do a keeper's job, so that no market depends on one. */
export function CrankCard({ overview: { market, stage } }: { overview: Overview }): ReactNode {
  const { title, label, after } = WORDS[stage === "open" ? "boundary" : "auction"];
  const work: Work = async ({ owner: payer, onProgress }) => {
    await crank(client, { market, payer, onProgress });
    return "The market is up to date";
  };
  return (
    <Card title={title} className="highlight">
      <ActionForm label={label} work={work}>
        <p className="muted">
          Anyone can do it, for the network's fee alone. A large market takes several approvals. {after}
        </p>
      </ActionForm>
    </Card>
  );
}
