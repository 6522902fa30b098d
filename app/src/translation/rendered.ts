// What React last rendered into an element, whatever has been done to the page since. React has no public way to
// ask, so this file alone reads its fibers. It changes none, and translation.test.js fails if their shape changes.

/** An element's only text has no node of React's: React sets it as `textContent`. */
type RenderedText = { node: Text | undefined; text: string };
export type RenderedChild = RenderedText | { node: Element; text?: undefined };

type Fiber = {
  tag: number;
  stateNode: unknown;
  memoizedProps: unknown;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  alternate: Fiber | null;
};

const [ROOT, PORTAL, ELEMENT, TEXT] = [3, 4, 5, 6];

export function isRendered(node: Node): boolean {
  return fiberOf(node) !== undefined;
}

/** The element that React put `node` in. */
export function renderedParent(node: Node): Element | undefined {
  let fiber = fiberOf(node)?.return;
  while (fiber && fiber.tag !== ELEMENT && fiber.tag !== PORTAL) fiber = fiber.return;
  return fiber?.tag === ELEMENT ? (fiber.stateNode as Element) : undefined;
}

/** Undefined if the element is not React's, or is no longer. */
export function renderedChildren(element: Element): RenderedChild[] | undefined {
  const fiber = committed(fiberOf(element));
  if (!fiber) return undefined;
  const { children } = fiber.memoizedProps as { children?: unknown };
  const isText = typeof children === "string" || typeof children === "number" || typeof children === "bigint";
  return isText && children !== "" ? [{ node: undefined, text: String(children) }] : nodesUnder(fiber);
}

function fiberOf(node: Node): Fiber | undefined {
  const key = Object.keys(node).find((name) => name.startsWith("__reactFiber$"));
  return key === undefined ? undefined : (Reflect.get(node, key) as Fiber);
}

/** React keeps two copies of each fiber, and a node may point at either. The root leads to the one on screen. */
function committed(fiber: Fiber | undefined): Fiber | undefined {
  if (fiber?.tag === ROOT) return (fiber.stateNode as { current: Fiber }).current;
  if (!fiber?.return) return undefined;
  let child = committed(fiber.return)?.child;
  while (child && child !== fiber && child !== fiber.alternate) child = child.sibling;
  return child ?? undefined;
}

function nodesUnder(parent: Fiber, found: RenderedChild[] = []): RenderedChild[] {
  for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
    if (fiber.tag === ELEMENT) found.push({ node: fiber.stateNode as Element });
    else if (fiber.tag === TEXT)
      found.push({ node: fiber.stateNode as Text, text: fiber.memoizedProps as string });
    else if (fiber.tag !== PORTAL) nodesUnder(fiber, found);
  }
  return found;
}
