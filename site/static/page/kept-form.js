// The test's form, kept for as long as the tab is open. The browser stores it, and sends it nowhere.

/** @import { PasteBox } from "./paste-box.js" */

const KEY = `crittables:${new URL(".", location.href).pathname}`;

/** @param {HTMLFormElement} form */
const fieldsOf = (form) =>
  /** @type {HTMLInputElement[]} */ ([...form.querySelectorAll("input[id], select[id], textarea")]);

/** @param {HTMLFormElement} form @param {PasteBox[]} boxes */
export function keep(form, boxes) {
  const fields = fieldsOf(form).map(({ id, type, checked, value }) => [
    id,
    type === "checkbox" ? checked : value,
  ]);
  try {
    sessionStorage.removeItem(KEY); // so that a paste too long to keep does not bring back an older one
    sessionStorage.setItem(
      KEY,
      JSON.stringify({ fields: Object.fromEntries(fields), roles: boxes.map((box) => box.chosenRoles) }),
    );
  } catch {
    // The storage is full or forbidden, and the page works without it.
  }
}

/** @param {HTMLFormElement} form @param {PasteBox[]} boxes */
export function restore(form, boxes) {
  try {
    const { fields, roles } = JSON.parse(sessionStorage.getItem(KEY) ?? "");
    for (const field of fieldsOf(form).filter(({ id }) => id in fields))
      Object.assign(field, { [field.type === "checkbox" ? "checked" : "value"]: fields[field.id] });
    for (const [place, box] of boxes.entries()) box.earlierRoles = roles[place];
  } catch {
    // Nothing was kept.
  }
}
