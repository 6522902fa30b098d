import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useNow } from "../hooks/clock";
import { LINKS, useRoute } from "../hooks/useRoute";
import { formatTimeLeft } from "../lib/time";
import { Dialog } from "../ui/Dialog";
import { Name } from "../ui/Name";
import { Notice } from "../ui/Notice";
import { fetchMilestones, type Milestone } from "./milestones";
import { skipTo } from "./skipTo";
import "./skip.css";

/** The test-money banner's button, on a localnet whose clock can jump. */
export default function SkipAhead(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button className="link skip" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Skip ahead
      </button>
      <Dialog title="Skip ahead to" isOpen={isOpen} onClose={() => setOpen(false)}>
        <Milestones />
      </Dialog>
    </>
  );
}

function Milestones(): ReactNode {
  const route = useRoute();
  const now = useNow();
  const { data: milestones, error } = useQuery({
    queryKey: ["milestones", route],
    queryFn: () => fetchMilestones(route),
    gcTime: 0,
  });
  const skip = useMutation({
    mutationFn: ({ time }: Milestone) => skipTo(time),
    onSuccess(_, { time, market }) {
      // The keeper closes a market when its event starts, and what is left to do is to get in.
      if (route.page === "market" && time >= market.terms.expiry) window.location.hash = LINKS.tickets;
      // Every countdown, quote and pass code on the page is from the old time.
      window.location.reload();
    },
    networkMode: "always",
  });
  const isSkipping = skip.isPending || skip.isSuccess;
  const problem = error ?? skip.error;
  return (
    <>
      <p className="muted">
        This moves the clock of the whole test network, which cannot go back. Auctions on the way are held.
      </p>
      {milestones?.map(({ title, time, market }) => (
        <button
          key={title}
          className="button milestone"
          aria-disabled={isSkipping}
          onClick={() => {
            if (!isSkipping) skip.mutate({ title, time, market });
          }}
        >
          {title}
          <span className="note">
            <Name name={market.name} />
            {now !== undefined && `, in ${formatTimeLeft(time - now)}`}
          </span>
        </button>
      ))}
      {!milestones && !error && <p className="muted">Loading…</p>}
      {milestones?.length === 0 && <Notice tone="info" title="Nothing is still to come here" />}
      {isSkipping && <Notice tone="info" title="Skipping…" />}
      {problem && <Notice tone="error" title={problem.message} />}
    </>
  );
}
