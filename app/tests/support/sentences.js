// Runs in the page: renders seeded random sentences with React, while the paused translator works on them.
import { createElement, Fragment } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";

const Bare = ({ children }) => children;
const settle = () => new Promise((resolve) => queueMicrotask(() => queueMicrotask(resolve)));

/** Each part draws from dice of its own, so that one step changes some parts and leaves the others. */
function sentences(dice) {
  const part = (path) => {
    const [kind, figure] = [dice(`kind ${path}`, path.length > 2 ? 4 : 8), dice(`figure ${path}`, 1_000)];
    if (kind < 4) return [false, " seats ", `admit ${figure} `, figure][kind];
    if (kind === 4) return createElement("b", null, `only ${figure} `);
    const parts = [0, 1, 2].map((index) => part([...path, index]));
    return createElement({ 5: "b", 6: Fragment, 7: Bare }[kind], null, ...parts);
  };
  const lines = [0, 1, 2].map((key) =>
    createElement("p", { key }, ...[0, 1, 2, 3].map((it) => part([key, it]))),
  );
  return createElement("div", null, dice("order", 2) ? lines : lines.toReversed());
}

/** Gives the first step at which the translated copy does not read as one that no translator touches, or null. */
export async function firstDifference(seed, steps) {
  const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;
  const rolls = new Map();
  const dice = (name, sides) => {
    if (!rolls.has(name) || random(12) === 0) rolls.set(name, random(sides));
    return rolls.get(name);
  };
  const [translated, plain] = [document.createElement("div"), document.createElement("div")];
  document.body.append(translated);
  const roots = [createRoot(translated), createRoot(plain)];
  const actions = [window.translator.ask, window.translator.answer];
  let translations = 0;
  for (let step = 0; step < steps; step++) {
    const tree = sentences(dice);
    flushSync(() => roots.forEach((root) => root.render(tree)));
    // An answer can come a step or more after its question.
    for (const act of [() => {}, ...actions.filter(() => random(4) > 0)]) {
      act();
      await settle();
      const [shown, wanted] = [translated.textContent, plain.textContent];
      if (shown.toLowerCase() !== wanted) return { step, shown, wanted };
      if (shown !== wanted) translations++;
    }
  }
  roots.forEach((root) => root.unmount());
  return translations > steps ? null : { translations };
}

/** What is shown when a translation of `before` has arrived after React wrote `after`, and when the next has. */
export async function afterLateTranslation(before, after) {
  const place = document.body.appendChild(document.createElement("div"));
  const root = createRoot(place);
  const render = (parts) => flushSync(() => root.render(createElement("p", null, ...parts)));
  const { ask, answer } = window.translator;
  const shown = [];
  for (const act of [() => render(before), ask, () => render(after), answer, ask, answer]) {
    act();
    await settle();
    shown.push(place.textContent);
  }
  return [shown[3], shown[5]];
}
