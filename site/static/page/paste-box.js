// A text area for a sample, with a list for each column that says what it holds.

import { columnName, guessRoles, sampleOf } from "../samples/columns.js";
import { readPasted } from "../samples/pasted.js";
import { byId, control, element } from "./dom.js";

/** @import { Sample } from "../samples/columns.js" */

const ROLES = {
  "": "choose…",
  value: "the values",
  event: "1 = failed",
  censored: "1 = survived",
  count: "units in the row",
  ignore: "leave out",
};
const MOST_COLUMNS = 30;

export class PasteBox {
  /** @param {string} id of the text area */
  constructor(id) {
    this.area = control(id);
    this.roles = byId(`${id}-roles`);
    this.layout = ""; // the visitor's choices hold for as long as the columns look the same
    /** @type {{given: string[], sample: Sample} | null} */
    this.last = null;
  }

  get isEmpty() {
    return !this.area.value.trim();
  }

  get chosenRoles() {
    return [...this.roles.querySelectorAll("select")].map((list) => list.value);
  }

  /**
   * A long sample is not read again for each key pressed in another field.
   * @param {string} delimiter @param {string} mark
   */
  read(delimiter, mark) {
    const given = () => [this.area.value, delimiter, mark, this.chosenRoles.join()];
    if (!this.last || given().some((text, place) => text !== this.last?.given[place])) {
      this.last = null;
      const sample = this.parse(delimiter, mark);
      this.last = { given: given(), sample };
    }
    return this.last.sample;
  }

  /** @param {string} delimiter @param {string} mark */
  parse(delimiter, mark) {
    this.roles.hidden = true;
    const pasted = readPasted(this.area.value, delimiter);
    const { columns } = pasted;
    if (columns.length > MOST_COLUMNS)
      throw new Error(`There are ${columns.length} columns. Paste only those to test.`);
    const guessed = guessRoles(columns);
    const layout = JSON.stringify([columns.map(({ name }) => name), guessed]);
    if (layout !== this.layout) {
      this.layout = layout;
      this.roles.replaceChildren(
        ...columns.map((column, place) => {
          const options = Object.entries(ROLES).map(([value, text]) =>
            element("option", { value, text, defaultSelected: value === guessed[place] }),
          );
          return element("label", {}, columnName(column, place), element("select", {}, ...options));
        }),
      );
    }
    this.roles.hidden = columns.length < 2;
    return sampleOf(pasted, this.chosenRoles, mark);
  }
}
