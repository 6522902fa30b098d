// Imitates what browsers' translators do to a page. Its language is UPPER CASE, so a test can tell translated text.

export const TRANSLATORS = ["Chrome", "Edge", "Firefox", "Safari"];

/** Translates the page, and each later change. With `isPaused`, answers wait for `window.translator.answer()`. */
export function translate(page, browser, { isPaused = false } = {}) {
  return page.evaluate(startTranslator, { browser, isPaused });
}

function startTranslator({ browser, isPaused }) {
  const isText = (node) => node instanceof Text;
  const font = (...children) => {
    const element = document.createElement("font");
    element.append(...children);
    return element;
  };
  const textsOf = (element) => [...element.childNodes].filter(isText);

  /** Each takes an element with text, and gives the function that writes its translation. */
  const asks = {
    // It joins neighbouring texts, and puts two <font> elements in the place of each. It writes even a late answer.
    Chrome(element) {
      document.documentElement.classList.add("translated-ltr");
      element.normalize();
      const asked = textsOf(element).map((node) => [node, node.data.toUpperCase()]);
      return () => {
        for (const [node, words] of asked.filter(([node]) => node.parentNode === element)) {
          element.insertBefore(font(font(words)), node);
          element.removeChild(node);
        }
      };
    },
    // It rewrites a lone text, and moves a sentence that has parts into one <font>.
    Edge: (element) => () => {
      const parts = [...element.childNodes];
      if (parts.length === 1 && isText(parts[0])) parts[0].data = parts[0].data.toUpperCase();
      else element.replaceChildren(font(...parts.map((it) => (isText(it) ? it.data.toUpperCase() : it))));
    },
    // It takes every child out, and puts the joined texts back into the first of the old nodes.
    Firefox: (element) => () => {
      const [spare, parts] = [textsOf(element), []];
      for (const node of [...element.childNodes]) {
        if (!isText(node)) parts.push(node);
        else parts.push((typeof parts.at(-1) === "string" ? parts.pop() : "") + node.data.toUpperCase());
        node.remove();
      }
      element.append(
        ...parts.map((it) => (it instanceof Node ? it : Object.assign(spare.shift(), { data: it }))),
      );
    },
    // It makes new text nodes, and can copy the elements of a sentence.
    Safari: (element) => () => {
      for (const node of [...element.childNodes]) {
        if (isText(node)) node.replaceWith(node.data.toUpperCase());
        else if (node.matches("b")) node.replaceWith(node.cloneNode(true));
      }
    },
  };

  const waiting = new Map();
  function ask() {
    for (const element of document.body.querySelectorAll(":not(script, noscript, textarea)")) {
      const isEnglish = textsOf(element).some(({ data }) => data !== data.toUpperCase());
      if (isEnglish && !element.closest("[translate=no]") && !waiting.has(element)) {
        waiting.set(element, asks[browser](element));
      }
    }
  }
  function answer() {
    for (const write of waiting.values()) write();
    waiting.clear();
  }
  window.translator = { ask, answer };
  if (isPaused) return;
  const translateSoon = () => {
    ask();
    setTimeout(answer, 50);
  };
  new MutationObserver(translateSoon).observe(document.body, {
    childList: true,
    characterData: true,
    subtree: true,
  });
  translateSoon();
}
