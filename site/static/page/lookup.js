// The lookup: a table's entry if there is one, and otherwise a computed value. The choice is kept after the
// #.

import { FAMILIES, refusal } from "../distributions/families.js";
import { AnswerPanel } from "./answer-panel.js";
import { Fields } from "./choice.js";
import { byId, code, control, element, link, paragraph } from "./dom.js";
import { askAboutEstimates, assumesKnownParameters, assumption, isOftenFitted } from "./estimates.js";
import { doubtAboutLevel } from "./parameters.js";
import { commandLine, pythonLines } from "./python.js";
import { cellsNear, load, order, rowInAnyTable, rowOf, same } from "./tables.js";
import { judgeTyped } from "./typed-statistic.js";
import { computedValue, localLevel, neighbours, tabulatedValue } from "./wording.js";

/** @import { Parameters } from "../distributions/law.js" */
/** @import { Catalogue, Table } from "./tables.js" */

const FAMILY = "family="; // in the list of statistics, before the name of one that stands for no table

/** What the visitor has typed, and keeps when the statistic is changed. */
const KEPT = ["m", "n", "alpha", "c"];

/** @param {Fields} fields @param {Parameters} choice */
function addressOf({ family, table, keys, scaled }, choice) {
  const unsaid = keys.filter((key) => key.optional && !table?.keys.some(({ name }) => name === key.name));
  const said = Object.entries({ ...choice, scaled: choice.scaled ?? scaled }).filter(
    ([name, text]) => text && !unsaid.some((key) => key.name === name && same(key, text, key.default)),
  );
  return `#${new URLSearchParams([table ? ["table", table.name] : ["family", family.name], ...said])}`;
}

/** With the settings of the closed panel too. @param {Fields} fields @param {Parameters} choice */
function choiceInWords({ family, keys }, choice) {
  const said = keys.filter(
    (key) =>
      choice[key.name] &&
      key.name !== "c" &&
      (key.name === "side" || !same(key, choice[key.name], key.default)),
  );
  const settings = said.map(({ name, symbol, type }) =>
    choice[name] === "two-sided" ? "two-sided" : `${symbol}${type === "string" ? " " : " = "}${choice[name]}`,
  );
  const isUnweighted = family.name === "renyi" && !said.some(({ name }) => name === "weight");
  return `${isUnweighted ? "Kolmogorov–Smirnov statistic" : family.title}: ${settings.join(", ")}`;
}

/** @param {Node} node */
const isHeadline = (node) => node instanceof Element && node.matches(".callout, .wrong, .warning, .headline");

/** @param {Error} error */
const failure = (error) => paragraph("wrong", error.message);

class Lookup {
  /** @param {Catalogue} catalogue @param {AnswerPanel} panel */
  constructor(catalogue, panel) {
    this.catalogue = catalogue;
    this.panel = panel;
    this.chooser = control("table");
    /** @type {Fields | null} */
    this.fields = null;
    /** @type {Map<string, string>} */
    this.kept = new Map();
    const { tables, questions, families } = catalogue;
    const groups = questions
      .map((label) => {
        const own = tables.filter(({ question }) => question === label);
        return element("optgroup", { label }, ...own.map(({ name, title }) => new Option(title, name)));
      })
      .filter(({ children }) => children.length);
    this.untabulated = element("optgroup", { label: "Without a table" });
    this.chooser.append(...(groups.length > 1 ? groups : (groups[0]?.children ?? [])));
    // A table's form reaches every case of its family.
    for (const name of Object.keys(FAMILIES))
      if (!tables.some(({ family }) => family === name)) this.offer(FAMILY + name);
    this.first = tables[0]?.name ?? FAMILY + Object.keys(families)[0];
  }

  /** Whether the list has this choice. A family is added when it is asked for. @param {string} name */
  offer(name) {
    if ([...this.chooser.querySelectorAll("option")].some(({ value }) => value === name)) return true;
    const family = Object.values(this.catalogue.families).find((each) => FAMILY + each.name === name);
    if (!family) return false;
    this.untabulated.append(new Option(family.title, name));
    this.chooser.append(this.untabulated);
    return true;
  }

  /** @param {Fields} fields @param {() => boolean} isCurrent @param {boolean} keepAddress */
  async answer(fields, isCurrent, keepAddress) {
    const { family, table } = fields;
    const { choice, problems } = fields.read();
    if (problems.length) return problems.map((text) => paragraph("wrong", text));
    const address = addressOf(fields, choice);
    const [mayAsk, asking] = [
      Boolean(choice.c) && assumesKnownParameters(family),
      `${address}&estimated=ask`,
    ];
    const mustAsk =
      mayAsk && (fields.estimated === "ask" || (!fields.estimated && isOftenFitted(family, choice)));
    if (!keepAddress) history.replaceState(null, "", mustAsk ? asking : address);
    const doubt = doubtAboutLevel(choice.alpha);
    if (doubt && choice.c) return [paragraph("wrong", doubt)];
    if (mustAsk) return [askAboutEstimates(family, choice, address, fields.scaled)];

    const wanted = table && fields.inTable(choice);
    const cells = table && wanted ? await cellsNear(table, wanted) : [];
    const elsewhere = fields.computed ? [] : await rowInAnyTable(family.name, choice);
    if (!isCurrent()) return [];
    const cell =
      cells.find(({ values }) =>
        table?.keys.every((key) => same(key, values[key.name], wanted?.[key.name] ?? null)),
      ) ?? elsewhere.find(({ values }) => !order(values.alpha, choice.alpha));
    const reason = refusal(family.name, choice);
    /** @type {Node[]} */
    const nodes = doubt ? [paragraph("warning", doubt)] : [];
    if (cell) {
      nodes.push(...tabulatedValue(cell));
      if (family.name === "local-levels" && !cell.absent) nodes.push(localLevel(cell));
    } else if (reason) {
      nodes.push(...(table ? neighbours(table, cells, wanted ?? choice) : []));
      nodes.push(paragraph("", `${reason} For the exact value, run:`), code(commandLine(family, choice)));
    } else {
      const asked = this.panel.ask("critical", family.name, choice);
      nodes.push(
        ...(await asked.then(
          (critical) => computedValue(critical, choice.alpha),
          (error) => [failure(error)],
        )),
      );
    }
    const row =
      choice.c && reason && fields.computed && table && wanted ? await rowOf(table, wanted) : elsewhere;
    if (!isCurrent()) return [];
    /** @param {Parameters} changes */
    const addressWith = (changes) => addressOf(fields, { ...choice, ...changes });
    const form = { scaled: fields.scaled, addressWith };
    const judged = choice.c ? await judgeTyped(this.panel, family, choice, row, form) : { nodes: [], c: "" };
    const [verdict] = judged.nodes;
    if (mayAsk && verdict instanceof Element && verdict.querySelector(".verdict"))
      verdict.append(assumption(asking));
    nodes.unshift(
      paragraph("quiet subject", choiceInWords(fields, choice)),
      ...judged.nodes.filter(isHeadline),
    );
    nodes.push(...judged.nodes.filter((node) => !nodes.includes(node)));

    const page = cell
      ? link(cell.page, `Table ${cell.number}`)
      : table && link(`tables/${table.name}/index.html`, "The whole table");
    nodes.push(paragraph("links", page ?? "", link(address, "Link to this choice")));
    if (family.python) nodes.push(code(pythonLines(family, { ...choice, c: judged.c })));
    return nodes;
  }

  /**
   * @param {string} name
   * @param {ConstructorParameters<typeof Fields>[2]} given
   * @param {boolean} keepAddress
   */
  open(name, given, keepAddress) {
    const known = this.offer(name);
    const shown = known ? name : this.first;
    this.fields = null;
    // What is typed into the old fields while the table loads would be lost.
    for (const field of byId("lookup").querySelectorAll(".fields input, .fields select"))
      field.setAttribute("disabled", "");
    return this.panel.show(async (isCurrent) => {
      /** @type {Table | null} */
      const table = shown.startsWith(FAMILY) ? null : await load(`tables/${shown}/index.js`);
      if (!isCurrent()) return [];
      const family = this.catalogue.families[table ? table.family : shown.slice(FAMILY.length)];
      this.fields = new Fields(family, table, known ? given : new Map());
      this.fields.arrange(null);
      this.chooser.value = shown;
      byId("about").textContent = table?.description ?? "";
      byId("lookup").hidden = false;
      if (known) return this.answer(this.fields, isCurrent, keepAddress);
      const missing = name.startsWith(FAMILY)
        ? `has no family called “${name.slice(FAMILY.length)}”`
        : `has no table called “${name}”`;
      return [paragraph("wrong", `This edition ${missing}. Choose another.`)];
    });
  }

  /** @param {boolean} isFollowed as a link, and not loaded again */
  async followAddress(isFollowed) {
    const given = new URLSearchParams(location.hash.slice(1));
    const family = given.get("family");
    // The page cannot compute every family, and then one of its tables serves best.
    const tabulated = this.catalogue.tables.find((each) => each.family === family && !(family in FAMILIES));
    const name = given.get("table") ?? tabulated?.name ?? (family === null ? null : FAMILY + family);
    // Any other fragment is a place on the page.
    if (name === null && location.hash && !byId("lookup").hidden) return;
    this.panel.isAsked = name !== null;
    await this.open(name ?? this.first, given, true);
    if (name !== null && isFollowed) this.panel.reveal();
  }

  /** @param {EventTarget | null} changed */
  followFields(changed) {
    const { fields } = this;
    this.panel.isAsked = true;
    if (changed === this.chooser) {
      for (const name of KEPT.filter((each) => fields?.has(each)))
        this.kept.set(name, control(`key-${name}`).value);
      this.kept.set("scaled", control("key-scaled").checked ? "1" : "").set("estimated", "");
      this.open(this.chooser.value, this.kept, false);
    } else if (fields) {
      fields.arrange(changed);
      this.panel.show((isCurrent) => this.answer(fields, isCurrent, false));
    }
  }
}

export function startLookup() {
  const [form, panel] = [byId("lookup"), new AnswerPanel(byId("answer"))];
  form.addEventListener("submit", (event) => event.preventDefault());
  panel.show(async () => {
    const lookup = new Lookup(await load("tables/index.js"), panel);
    form.addEventListener("input", (event) => lookup.followFields(event.target));
    addEventListener("hashchange", () => lookup.followAddress(true));
    const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    lookup.followAddress(visit?.type === "navigate");
    return [];
  });
}
