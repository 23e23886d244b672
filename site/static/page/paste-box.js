// A text area for a sample, with a list for each column that says what it holds, and a view of what was read.

import { columnName, samplesOf } from "../samples/columns.js";
import { wordsIn } from "../samples/events.js";
import { LEFT_OUT, readPasted } from "../samples/pasted.js";
import { mayBeABlock } from "../samples/question.js";
import { guessRoles } from "../samples/roles.js";
import { byId, control, element } from "./dom.js";
import { preview } from "./preview.js";

/** @import { Reading, Sample } from "../samples/columns.js" */
/** @import { Column, Pasted } from "../samples/pasted.js" */
/** @typedef {Reading & {delimiter: string, holdsBothSamples: boolean}} Options */

const ROLES = {
  "": "choose…",
  value: "the values",
  event: "events: 1 = failed",
  censored: "events: 1 = survived",
  survivors: "survivors' times",
  count: "how many of each",
  second: "the second sample",
  group: "which of two samples",
  ignore: "leave out",
};
const MOST_COLUMNS = 30;
const LONGEST_EDIT = 3; // letters; more at once is a paste
const MOST_EVENTS = 6; // kinds of cell, of which the visitor may name the failure

/** @param {string} text */
const linesOf = (text) => text.split(/\r\n?|\n/);

/** @param {Column} column @returns {[string, string][]} */
function rolesFor(column) {
  const words = wordsIn(column);
  const mayBeEvents = words.length > 1 && words.length <= MOST_EVENTS && words.join() !== "0,1";
  /** @type {[string, string][]} */
  const named = (mayBeEvents ? words : []).map((word) => [`failed=${word}`, `events: ${word} = failed`]);
  const usual = Object.entries(ROLES);
  return [...usual.slice(0, 4), ...named, ...usual.slice(4)];
}

/**
 * Whether the one text is the other after a keystroke, a change within a line, or a change of some lines.
 * @param {string} old
 * @param {string} text
 */
function isEdit(old, text) {
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const changed = old.slice(head, old.length - tail) + text.slice(head, text.length - tail);
  const [before, after] = [old, text].map(
    (each) => new Set(each.replaceAll(LEFT_OUT, "").match(/\S*\d\S*/g)),
  );
  const kept = [...after].filter((word) => before.has(word)).length;
  return (
    changed.length <= LONGEST_EDIT ||
    (head + tail > changed.length && !changed.includes("\n")) ||
    2 * kept > Math.min(before.size, after.size) + 1 ||
    (kept > 0 && kept === Math.min(before.size, after.size))
  );
}

export class PasteBox {
  /** @param {string} id of the text area */
  constructor(id) {
    this.area = control(id);
    this.roles = byId(`${id}-roles`);
    this.preview = byId(`${id}-preview`);
    this.text = "";
    this.showsAllRows = false;
    /** Roles from before the page was loaded again. @type {string[]} */
    this.earlierRoles = [];
    // The visitor's choices hold while the data are only edited, and their columns look the same.
    this.layout = "";
    /** @type {{given: string[], read: {samples: Sample[], notes: string[], warnings: string[]}} | null} */
    this.last = null;
  }

  get isEmpty() {
    return !this.area.value.trim();
  }

  get chosenRoles() {
    return [...this.roles.querySelectorAll("select")].map((list) => list.value);
  }

  /** Forgets the roles if other data have replaced the earlier ones, and says whether they have. */
  noticeNewData() {
    const old = this.text;
    if (this.isEmpty) return false; // what was cut may be pasted back
    this.text = this.area.value;
    if (!old || isEdit(old, this.text)) return false;
    [this.layout, this.last, this.showsAllRows] = ["", null, false];
    return true;
  }

  /** Leaves lines out, or puts them back. The text itself records that. @param {number[]} numbers */
  toggle(numbers) {
    const lines = linesOf(this.area.value);
    for (const place of numbers.map((number) => number - 1))
      lines[place] = lines[place].startsWith(LEFT_OUT)
        ? lines[place].slice(LEFT_OUT.length)
        : LEFT_OUT + lines[place];
    this.text = this.area.value = lines.join("\n");
    this.area.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /**
   * A long sample is not read again for each key pressed in another field.
   * @param {Options} options
   */
  read(options) {
    const given = () => [this.area.value, JSON.stringify(options), this.chosenRoles.join()];
    if (!this.last || given().some((text, place) => text !== this.last?.given[place])) {
      this.last = null;
      const read = this.parse(options);
      this.last = { given: given(), read };
    }
    return this.last.read;
  }

  /** @param {Options} options */
  parse({ delimiter, holdsBothSamples, ...reading }) {
    this.roles.hidden = true;
    /** @type {Pasted | null} */
    let pasted = null;
    /** @type {Sample[]} */
    let samples = [];
    try {
      const read = readPasted(this.area.value, delimiter, reading.ends);
      if (read.columns.length > MOST_COLUMNS)
        throw mayBeABlock(`There are ${read.columns.length} columns. Paste only those to test.`);
      pasted = read;
      this.offerRoles(pasted.columns, holdsBothSamples);
      samples = samplesOf(pasted, this.chosenRoles, reading);
      return { samples, notes: pasted.notes, warnings: pasted.warnings };
    } finally {
      this.showRows(
        pasted,
        samples.flatMap(({ unused }) => unused),
      );
    }
  }

  /** @param {Column[]} columns @param {boolean} holdsBothSamples */
  offerRoles(columns, holdsBothSamples) {
    const guessed = guessRoles(columns, holdsBothSamples);
    const layout = JSON.stringify([columns.map(({ name }) => name), guessed]);
    const chosen = layout === this.layout ? this.chosenRoles : this.earlierRoles;
    const offered = columns.map(rolesFor);
    const shown = [...this.roles.querySelectorAll("option")].map(({ value }) => value);
    if (layout !== this.layout || offered.flat().some(([value], place) => value !== shown[place])) {
      const lists = offered.map((roles, place) => {
        const role = roles.some(([value]) => value === chosen[place]) ? chosen[place] : guessed[place];
        const options = roles.map(([value, text]) =>
          element("option", { value, text, defaultSelected: value === role }),
        );
        return element("label", {}, columnName(columns[place], place), element("select", {}, ...options));
      });
      this.roles.replaceChildren(...lists);
    }
    [this.layout, this.earlierRoles, this.roles.hidden] = [layout, [], columns.length < 2];
  }

  /** @param {Pasted | null} pasted @param {number[]} missing */
  showRows(pasted, missing) {
    const roles = [...this.roles.querySelectorAll("select")].map((list) => list.selectedOptions[0].text);
    const headings = (pasted?.columns ?? []).map(
      ({ name }, place) => `${name || place + 1}: ${roles[place].replace("choose…", "?")}`,
    );
    const showAll = () => {
      this.showsAllRows = true;
      this.showRows(pasted, missing);
    };
    const actions = {
      showsAll: this.showsAllRows,
      showAll,
      toggle: (/** @type {number} */ line) => this.toggle([line]),
    };
    const focused =
      this.preview.contains(document.activeElement) && document.activeElement?.getAttribute("value");
    this.preview.replaceChildren(preview(linesOf(this.area.value), { pasted, headings, missing }, actions));
    this.preview.hidden = this.isEmpty;
    const again = [...this.preview.querySelectorAll("button")].find(({ value }) => value === focused);
    if (focused !== false) (again ?? this.preview).focus();
  }
}
