// Making and finding elements. Text is only ever set as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/** @param {string} className @param {(Node | string)[]} children */
export const paragraph = (className, ...children) => element("p", { className }, ...children);

/** @param {string} href @param {string} text */
export const link = (href, text) => element("a", { href }, text);

/** @param {string} text @param {() => void} action */
export const button = (text, action) => element("button", { type: "button", onclick: action }, text);

/** @param {string} text @param {Node[]} answers */
export const question = (text, ...answers) =>
  element("div", { className: "callout" }, paragraph("rule", text), paragraph("choices", ...answers));

/** @param {string} text */
export const code = (text) => element("pre", { tabIndex: 0 }, element("code", {}, text));

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** An input, a list or a text area, for its value. @param {string} id */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {HTMLElement} field */
export const labelOf = (field) => field.closest("label") ?? field;
