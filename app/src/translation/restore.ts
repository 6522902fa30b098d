// Puts back what React rendered. A translator then takes it for new text, and translates it again.
import { isRendered, type RenderedChild, renderedChildren, renderedParent } from "./rendered";

const FONTS = document.getElementsByTagName("FONT");

/** With the sentence around it, since a translator moves words, and figures, in and out of a sentence's parts. */
export function restoreSentence(element: Element): void {
  const children = renderedChildren(element) ?? [];
  arrange(element, children);
  if (hasText(children)) restoreParts(children);
  const parent = renderedParent(element);
  if (!parent) return;
  if (element.parentNode !== parent || hasText(renderedChildren(parent) ?? [])) restoreSentence(parent);
}

function hasText(children: RenderedChild[]): boolean {
  return children.some(({ text }) => text !== undefined);
}

function restoreParts(parts: RenderedChild[]): void {
  for (const { node, text } of parts) {
    if (text !== undefined) continue;
    const children = renderedChildren(node) ?? [];
    if (children.length > 0) arrange(node, children);
    restoreParts(children);
  }
}

/** Leaves alone each node that is in its place, since to move one takes the focus from it. */
function arrange(element: Element, children: RenderedChild[]): void {
  const nodes = new Set(children.map((child) => nodeFor(element, child)));
  for (const node of [...element.childNodes]) {
    // A node of React's that is no child of this element came through a portal.
    if (!nodes.has(node) && (!isRendered(node) || renderedParent(node))) node.remove();
  }
  const present = [...element.childNodes].filter((node) => nodes.has(node));
  const placed = new Set<Node>();
  let next = 0;
  for (const node of nodes) {
    while (placed.has(present[next] as Node)) next++;
    if (node !== present[next]) element.insertBefore(node, present[next] ?? null);
    placed.add(node);
  }
}

function nodeFor(element: Element, { node, text }: RenderedChild): Node {
  if (text === undefined) return node;
  // A translation of "Admit 2" can arrive after React has written "Admit 3". It cannot land on a new node.
  if (isChromeTranslating()) return new Text(text);
  const own = node ?? (element.firstChild instanceof Text ? element.firstChild : new Text());
  if (own.data !== text) own.data = text;
  return own;
}

/** Firefox and Safari drop a translation whose text has changed meanwhile. Chrome is not known to. */
function isChromeTranslating(): boolean {
  return FONTS.length > 0 || document.documentElement.className.includes("translated-");
}
