import { Component, type ReactNode } from "react";
import { Blank } from "./Blank";

/** Keeps one page's fault from blanking the whole app. */
export class CrashGuard extends Component<{ children: ReactNode }, { hasCrashed: boolean }> {
  override state = { hasCrashed: false };

  static getDerivedStateFromError(): { hasCrashed: boolean } {
    return { hasCrashed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasCrashed) return this.props.children;
    return (
      <Blank title="This page could not be shown">
        Your money and tickets are not affected. Try reloading.
      </Blank>
    );
  }
}
