// The lookup: a table's entry if there is one, and otherwise a computed value. The choice is kept after the
// #.

import { FAMILIES, refusal } from "../distributions/families.js";
import { Fields } from "./choice.js";
import { Desk } from "./desk.js";
import { byId, code, control, element, link, paragraph } from "./dom.js";
import { commandLine, pythonLines } from "./python.js";
import { cellsNear, load, same } from "./tables.js";
import { computedValue, localLevel, neighbours, tabulatedValue, verdictInWords } from "./wording.js";

/** @import { Parameters } from "../distributions/law.js" */
/** @import { Catalogue, Table } from "./tables.js" */

const FAMILY = "family="; // in the list of statistics, before the name of one that stands for no table

/** @param {Fields} fields @param {Parameters} choice */
function addressOf({ family, table, keys }, choice) {
  const unsaid = keys.filter((key) => key.optional && !table?.keys.some(({ name }) => name === key.name));
  const said = Object.entries(choice).filter(
    ([name, text]) => !unsaid.some((key) => key.name === name && same(key, text, key.default)),
  );
  return `#${new URLSearchParams([table ? ["table", table.name] : ["family", family.name], ...said])}`;
}

/** @param {Error} error */
const failure = (error) => paragraph("wrong", error.message);

class Lookup {
  /** @param {Catalogue} catalogue @param {Desk} desk */
  constructor(catalogue, desk) {
    this.catalogue = catalogue;
    this.desk = desk;
    this.chooser = control("table");
    /** @type {Fields | null} */
    this.fields = null;
    const families = Object.values(catalogue.families).filter(({ name }) => Object.hasOwn(FAMILIES, name));
    this.options = [
      ...catalogue.tables.map(({ name, title }) => new Option(title, name)),
      ...families.map(({ name, title }) => new Option(title, FAMILY + name)),
    ];
    const computed = element(
      "optgroup",
      { label: "Without a table" },
      ...this.options.slice(catalogue.tables.length),
    );
    this.chooser.append(...this.options.slice(0, catalogue.tables.length), computed);
  }

  /** @param {Fields} fields @param {() => boolean} isCurrent @param {boolean} keepAddress */
  async answer(fields, isCurrent, keepAddress) {
    const { family, table } = fields;
    const { choice, problems } = fields.read();
    if (problems.length) return problems.map((text) => paragraph("wrong", text));
    const address = addressOf(fields, choice);
    if (!keepAddress) history.replaceState(null, "", address);

    const wanted = table && fields.inTable(choice);
    const cells = table && wanted ? await cellsNear(table, wanted) : [];
    if (!isCurrent()) return [];
    const cell = cells.find(({ values }) =>
      table?.keys.every((key) => same(key, values[key.name], wanted?.[key.name] ?? null)),
    );
    const reason = refusal(family.name, choice);
    /** @type {Node[]} */
    const nodes = [];
    if (cell) {
      nodes.push(...tabulatedValue(cell));
      if (family.name === "local-levels" && !cell.absent) nodes.push(localLevel(cell));
    } else if (reason) {
      nodes.push(...(table ? neighbours(table, cells, wanted ?? choice) : []));
      nodes.push(paragraph("", `${reason} For the exact value, run:`), code(commandLine(family, choice)));
    } else {
      const asked = this.desk.ask("critical", family.name, choice);
      nodes.push(
        ...(await asked.then(
          (critical) => computedValue(critical, choice.alpha),
          (error) => [failure(error)],
        )),
      );
    }
    if (choice.c && reason)
      nodes.push(paragraph("", `${cell ? `${reason} ` : ""}For the p-value, use Python.`));
    else if (choice.c)
      nodes.push(verdictInWords(await this.desk.ask("verdict", family.name, choice), choice.alpha));

    const page = cell
      ? link(cell.page, `Table ${cell.number}`)
      : table && link(`tables/${table.name}/index.html`, "The whole table");
    nodes.push(paragraph("links", page ?? "", link(address, "Link to this choice")));
    if (family.python) nodes.push(code(pythonLines(family, choice)));
    return nodes;
  }

  /**
   * @param {string} name
   * @param {ConstructorParameters<typeof Fields>[2]} given
   * @param {boolean} keepAddress
   */
  open(name, given, keepAddress) {
    const known = this.options.some((option) => option.value === name);
    const shown = known ? name : this.options[0].value;
    this.fields = null;
    // What is typed into the old fields while the table loads would be lost.
    for (const field of byId("lookup").querySelectorAll(".fields input, .fields select"))
      field.setAttribute("disabled", "");
    return this.desk.show(async (isCurrent) => {
      /** @type {Table | null} */
      const table = shown.startsWith(FAMILY) ? null : await load(`tables/${shown}/index.js`);
      if (!isCurrent()) return [];
      const family = this.catalogue.families[table ? table.family : shown.slice(FAMILY.length)];
      this.fields = new Fields(family, table, known ? given : new Map());
      this.fields.arrange(null);
      this.chooser.value = shown;
      byId("about").textContent = table ? table.description : "Every case is computed on this page.";
      byId("lookup").hidden = false;
      if (known) return this.answer(this.fields, isCurrent, keepAddress);
      const missing = name.startsWith(FAMILY)
        ? `computes no family called “${name.slice(FAMILY.length)}”`
        : `has no table called “${name}”`;
      return [paragraph("wrong", `This edition ${missing}. Choose another.`)];
    });
  }

  followAddress() {
    const given = new URLSearchParams(location.hash.slice(1));
    const name = given.get("table") ?? (given.has("family") ? FAMILY + given.get("family") : null);
    if (name !== null || byId("lookup").hidden) this.open(name ?? this.options[0].value, given, true);
  }

  /** @param {EventTarget | null} changed */
  followFields(changed) {
    const { fields } = this;
    if (changed === this.chooser) {
      const kept = ["n", "alpha"].filter((name) => document.getElementById(`key-${name}`));
      this.open(this.chooser.value, new Map(kept.map((name) => [name, control(`key-${name}`).value])), false);
    } else if (fields) {
      fields.arrange(changed);
      this.desk.show((isCurrent) => this.answer(fields, isCurrent, false));
    }
  }
}

export function startLookup() {
  const [form, desk] = [byId("lookup"), new Desk(byId("answer"))];
  form.addEventListener("submit", (event) => event.preventDefault());
  desk.show(async () => {
    const lookup = new Lookup(await load("tables/index.js"), desk);
    form.addEventListener("input", (event) => lookup.followFields(event.target));
    addEventListener("hashchange", () => lookup.followAddress());
    lookup.followAddress();
    return [];
  });
}
