// The lookup's fields, and the choice that they hold.

import { FAMILIES } from "../distributions/families.js";
import { asWritten } from "../numbers/ratio.js";
import { byId, control, element, labelOf } from "./dom.js";
import { LABELS, OPTION_WORDS, problemWith, problemWithPoints, spelled, tidied } from "./parameters.js";
import { order, same } from "./tables.js";

/** @import { Parameters } from "../distributions/law.js" */
/** @import { Axis, Family, Key, Table } from "./tables.js" */

/** @type {Key} */
const OBSERVED = {
  name: "c",
  symbol: "T",
  type: "number",
  description: "The statistic that you observed.",
  default: null,
  optional: true,
  options: [],
  first: "",
};

/** @param {string} name */
const fieldOf = (name) => control(`key-${name}`);

/** @param {Key} key */
const mayBeEmpty = (key) => key.optional && key.default === null;

/** The fields for a family, or for one of its tables. */
export class Fields {
  /**
   * @param {Family} family
   * @param {Table | null} table
   * @param {{get(name: string): string | null | undefined}} given
   */
  constructor(family, table, given) {
    this.family = family;
    this.table = table;
    this.computed = Object.hasOwn(FAMILIES, family.name);
    // "ask" or "no"; "" until a statistic is typed. A link that does not ask has said no.
    this.estimated = given.get("estimated") ?? (given.get("c") ? "no" : "");
    // The typed statistic that the visitor has said is not scaled.
    this.unscaled = given.get("scaled") === "0" ? given.get("c") : null;
    fieldOf("scaled").checked = Boolean(family.scale) && given.get("scaled") === "1";
    labelOf(fieldOf("scaled")).hidden = !family.scale;
    byId("scaled-words").textContent = `My statistic is multiplied by ${family.scale}`;
    this.keys = [...family.keys, OBSERVED];
    /** @type {HTMLElement[][]} */
    const [asked, settled] = [[], []];
    for (const key of this.keys) {
      const axis = this.axis(key.name);
      const usual = axis?.first ?? (table ? key.default : key.first) ?? "";
      const value = given.get(key.name) ?? (key.name === "r" && given.get("b") ? "" : usual);
      // What the table's title already says is not asked again.
      const single =
        axis && axis.ends[0] === axis.ends[1] && (key.type === "string" || usual === key.default);
      const rare = !axis && key.optional && key.default !== null;
      ((single || rare) && value === usual ? settled : asked).push(this.field(key, axis, value));
    }
    byId("fields").replaceChildren(...asked);
    byId("more-fields").replaceChildren(...settled);
    byId("more").hidden = !settled.length;
  }

  /** "1", "0", or "" if the visitor has not said. */
  get scaled() {
    return fieldOf("scaled").checked ? "1" : this.unscaled === fieldOf("c").value ? "0" : "";
  }

  /** @param {string} name */
  axis(name) {
    return this.table?.keys.find((key) => key.name === name);
  }

  /** @param {string} name */
  has(name) {
    return this.keys.some((key) => key.name === name);
  }

  /** @param {Key} key */
  optionsOf(key) {
    const listed = this.axis(key.name)?.values?.map(([text]) => text);
    return this.computed || !listed ? key.options : listed;
  }

  /** @param {Key} key @param {Axis | undefined} axis @param {string} value */
  field(key, axis, value) {
    /** @type {HTMLElement} */
    let input = element("input", { spellcheck: false, autocapitalize: "off" });
    let hint = "";
    if (key.type === "string") {
      const texts = new Set([...this.optionsOf(key), value]);
      input = element(
        "select",
        {},
        ...[...texts].map((text) => new Option(OPTION_WORDS[key.name]?.[text] ?? text, text)),
      );
    } else if (key === OBSERVED) {
      hint = "for the verdict";
    } else if (axis && !this.computed) {
      hint = [...new Set(axis.ends)].join(" to ");
    }
    Object.assign(input, { id: `key-${key.name}`, value, title: key.description });
    let words = LABELS[key.name] ?? key.symbol;
    if (key.name === "n" && this.has("m")) words = "Second sample's size, n";
    else if (key.name === "n" && !hint && (this.axis("r") || this.axis("b")?.ends.some((end) => end !== "1")))
      hint = "survivors too";
    return element("label", {}, `${words} `, element("span", { className: "quiet" }, hint), input);
  }

  /** r counts ranks, and takes the place of b. @param {EventTarget | null} changed */
  arrange(changed) {
    if (this.has("b") && this.computed) {
      const over = this.has("over") ? fieldOf("over").value : "F";
      const hint =
        over === "F" || over === "points" ? "the hypothesis's F at the stop" : "a share of the units";
      labelOf(fieldOf("b")).querySelector(".quiet")?.replaceChildren(hint);
    }
    if (!this.has("r")) return;
    const overRanks = !this.has("over") || fieldOf("over").value === "ranks";
    if (!overRanks && changed === fieldOf("over")) fieldOf("r").value = "";
    const hasCount = fieldOf("r").value.trim() !== "";
    labelOf(fieldOf("r")).hidden = !overRanks && !hasCount;
    if (this.has("b")) labelOf(fieldOf("b")).hidden = hasCount;
  }

  /** The choice leaves out what is empty, and b where r stands for it. */
  read() {
    /** @type {Parameters} */
    const choice = {};
    const problems = [];
    for (const key of this.keys.filter(({ name }) => !labelOf(fieldOf(name)).hidden)) {
      const field = fieldOf(key.name);
      const text = key.type === "string" ? field.value : tidied(field.value, key.type);
      let problem = "";
      if (key.type !== "string") problem = !text && mayBeEmpty(key) ? "" : problemWith(key, text);
      else if (!this.optionsOf(key).includes(text))
        problem = `${key.symbol} must be ${this.optionsOf(key).join(" or ")} here.`;
      field.ariaInvalid = String(Boolean(problem));
      if (problem) problems.push(problem);
      else if (text) choice[key.name] = spelled(key.type, text);
    }
    return { choice, problems: problems.length ? problems : [problemTogether(choice)].filter(Boolean) };
  }

  /**
   * The choice in the table's own keys; null if it sets one that the table lacks.
   * @param {Parameters} choice
   */
  inTable(choice) {
    const { r, b, n } = choice;
    /** @type {Parameters} */
    const translated = { ...choice, c: "" };
    if (r && !this.axis("r"))
      Object.assign(translated, this.has("b") ? { r: "", b: `${r}/${n}` } : { r: r === n ? "" : r });
    if (!r && this.axis("r")) {
      if (choice.over && choice.over !== "ranks") return null;
      const end = asWritten(b ?? 1);
      Object.assign(translated, { r: String((BigInt(n) * end.p) / end.q), b: "" });
    }
    const lacking = this.keys.filter((key) => !this.axis(key.name) && translated[key.name]);
    return lacking.every((key) => same(key, translated[key.name], key.default)) ? translated : null;
  }
}

/** @param {Parameters} choice */
function problemTogether(choice) {
  const { a, b, r, m, n, t, over } = choice;
  if (r && over && over !== "ranks") return "A stop at the r-th failure needs a range of ranks.";
  if (r && order(r, n) > 0) return "r must be at most n, the sample size.";
  if (a && order(a, r ? `${r}/${n}` : (b ?? "1")) >= 0) return `a must be less than ${r ? "r/n" : "b"}.`;
  if (t && m && BigInt(t) > BigInt(m) + BigInt(n))
    return "The statistic is not defined for these values: t must be at most m + n.";
  return problemWithPoints(choice);
}
