import { shownName } from "@lastcall/sdk";
import type { ReactNode } from "react";
import { UNNAMED } from "../lib/format";

/** A stranger's name, in its own direction. */
export function Name({ name }: { name: string }): ReactNode {
  return <bdi>{shownName(name) || UNNAMED}</bdi>;
}
