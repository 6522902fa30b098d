// A link that carries a pass to another browser.
export {};
