// Tells React's changes, which put a translation out of date, from a translator's, which are left alone.
import { type RenderedChild, renderedChildren } from "./rendered";
import { restoreSentence } from "./restore";

/** Names that users gave, and addresses and codes. */
const VERBATIM = "bdi, code";

const lastRendered = new WeakMap<Element, RenderedChild[]>();

/** Call it after any change to the element, whoever made it. */
export function review(element: Element): void {
  const children = renderedChildren(element);
  if (!children) return;
  const last = lastRendered.get(element);
  lastRendered.set(element, children);
  if (!last && element.matches(VERBATIM)) element.setAttribute("translate", "no");
  if (last && !areSame(last, children)) restoreSentence(element);
  for (const { node, text } of children) if (text === undefined && !lastRendered.has(node)) review(node);
}

function areSame(left: RenderedChild[], right: RenderedChild[]): boolean {
  return (
    left.length === right.length &&
    left.every(({ node, text }, index) => node === right[index]?.node && text === right[index]?.text)
  );
}
