// Lets a browser translate the page. Translators replace, merge, copy and move the nodes that React keeps hold of, so
// React's next change would throw, or go to a node that is no longer shown. Each such change restores its sentence
// before the page is next drawn. index.html loads this file ahead of the app.
import { isRendered, renderedParent } from "./rendered";
import { review } from "./review";

const CHANGES = { childList: true, characterData: true, subtree: true };

function watchChanges(): void {
  const observer = new MutationObserver((records) => {
    const changed = records.flatMap(({ target, addedNodes }) => [target, ...addedNodes]);
    for (const element of new Set(changed.map(elementOf))) if (element) review(element);
    // React goes on writing to a node that has been taken off the page.
    for (const node of records.flatMap(({ removedNodes }) => [...removedNodes])) {
      if (!node.isConnected && isRendered(node)) observer.observe(node, CHANGES);
    }
  });
  observer.observe(document.body, CHANGES);
}

/** The nearest element of React's that is, or holds, `node`. */
function elementOf(node: Node): Element | undefined {
  if (isRendered(node)) return node instanceof Element ? node : renderedParent(node);
  return node.parentNode ? elementOf(node.parentNode) : undefined;
}

/** These two methods throw if the child that React names is no longer where React put it. */
function allowMovedChildren(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- Each is called with its `this`.
  const { insertBefore, removeChild } = Node.prototype;
  const hasMoved = (child: Node, parent: Node): boolean => child.parentNode !== parent && isRendered(child);

  Node.prototype.insertBefore = function <Child extends Node>(this: Node, child: Child, next: Node | null) {
    return insertBefore.call(this, child, next && hasMoved(next, this) ? null : next) as Child;
  };
  Node.prototype.removeChild = function <Child extends Node>(this: Node, child: Child) {
    if (!hasMoved(child, this)) return removeChild.call(this, child) as Child;
    child.parentNode?.removeChild(child);
    // The child's translation is still shown, and no change to this node tells the observer so.
    if (this instanceof Element) queueMicrotask(() => review(this));
    return child;
  };
}

allowMovedChildren();
watchChanges();
