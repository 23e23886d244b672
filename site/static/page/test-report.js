// The answer on pasted data: what was tested, the verdict, and how to get the same in Python.

import { asWritten, nearestFloat } from "../numbers/ratio.js";
import { FITS, hasOwnEstimates } from "../samples/estimates.js";
import { HYPOTHESES } from "../samples/hypotheses.js";
import { measureOneSample } from "../samples/one-sample.js";
import { code, link, paragraph } from "./dom.js";
import { drawn } from "./picture.js";
import { literal } from "./python.js";
import { thresholdOf, verdictFromRow } from "./row-verdict.js";
import { load, order, rowOf } from "./tables.js";
import { computedValue, facts, shortened, tabulatedValue, verdictInWords } from "./wording.js";

/** @import { Parameters } from "../distributions/law.js" */
/** @import { OneSample } from "../samples/one-sample.js" */
/** @import { TwoSamples } from "../samples/two-samples.js" */
/** @import { AnswerPanel } from "./answer-panel.js" */
/** @import { Catalogue, Table } from "./tables.js" */
/** @typedef {{source: string, warnings: string[]}} Reading how the text was read */

/** @type {Record<string, string>} */
const DEFAULTS = { side: "two-sided", weight: "one", alpha: "0.05", statistic: "renyi" };

/** @param {Record<string, string>} options */
function keywords(options) {
  const stated = Object.entries(options).filter(([name, text]) => text && text !== DEFAULTS[name]);
  return stated.map(([name, text]) => `, ${name}=${literal(text)}`).join("");
}

/** @param {OneSample | TwoSamples} test @param {string} alpha */
function pythonCall(test, alpha) {
  if ("second" in test) {
    const options = keywords({ side: test.side, t: test.t, alpha });
    return `import crittables as ct\nct.two_sample_test(first, second${options})`;
  }
  const {
    failures,
    design,
    hypothesis,
    constants,
    options: { family, ...options },
  } = test;
  const law = `stats.${HYPOTHESES[hypothesis].scipy(constants[0], constants[1])}`;
  const stopped = {
    n: design.stop !== null || failures.length < design.units ? String(design.units) : "",
    stopped_at: String(design.stop ?? ""),
  };
  const sample = stopped.n ? "failures" : "sample";
  const call =
    family === "kac"
      ? `kac_test(sample, ${law}${keywords({ ...options, alpha })})`
      : `one_sample_test(${sample}, ${law}${keywords({ ...stopped, ...options, statistic: family, alpha })})`;
  return `import crittables as ct\nfrom scipy import stats\nct.${call}`;
}

/** @type {Record<string, string>} */
const NAMES = {
  renyi: "Kolmogorov–Smirnov",
  kac: "Kac's, for a Poisson count",
  kuiper: "Kuiper's",
  smirnov: "Smirnov's, for two samples",
  renyi2: "Rényi's, for two samples",
};

/** @param {OneSample} test */
function hypothesisInWords({ hypothesis, constants, isEstimated }) {
  const { title, parameters } = HYPOTHESES[hypothesis];
  const values = parameters.map(([words], place) => `${words.toLowerCase()} ${shortened(constants[place])}`);
  return `${title}, ${values.join(", ")}${isEstimated ? ", estimated from the data" : ""}`;
}

/** @param {string} family @param {Parameters} parameters */
function testInWords(family, { side, weight = "one", over, a, b, t }) {
  const name = weight === "one" ? NAMES[family] : `Rényi's, with the weight ${weight}`;
  if (family === "kuiper") return name;
  const [start, end] = [a ?? 0, b ?? 1].map((each) => shortened(nearestFloat(asWritten(each))));
  const range = start === "0" && end === "1" ? "" : `, over ${over} from ${start} to ${end}`;
  return `${name}, ${side === "two-sided" ? side : `side ${side}`}${range}${t ? `, from pooled value ${t} on` : ""}`;
}

/** @param {string[]} texts */
const warned = (texts) => texts.map((text) => paragraph("warning", text));

/** @param {OneSample} test */
function ownEstimates(test) {
  const remedy = test.hypothesis in FITS ? "Tick “Estimate from the data”, which allows for that." : "";
  const doubt =
    "These parameters are the sample's own estimates. If you took them from these data, or standardised the data,";
  return hasOwnEstimates(test) ? [`${doubt} the p-value is void: it comes out far too large. ${remedy}`] : [];
}

/**
 * @param {AnswerPanel} panel
 * @param {OneSample | TwoSamples} test
 * @param {string} alpha
 * @param {Reading} reading
 */
export async function computedReport(panel, test, alpha, reading) {
  const { verdict, warnings, family, parameters, design, statistic, where, picture, critical } =
    await panel.ask("fit", test, alpha);
  const two = "second" in test;
  return [
    verdictInWords(verdict, alpha),
    ...warned([...(two ? [] : ownEstimates(test)), ...reading.warnings, ...warnings]),
    facts([
      ["Data", reading.source],
      ["Hypothesis", two ? "Both samples come from one law" : hypothesisInWords(test)],
      ["Design", design],
      ["Test", testInWords(family, parameters)],
      ["Statistic", `T = ${shortened(statistic)}, ${where}`],
    ]),
    drawn(picture, two ? "the second sample" : "the hypothesis"),
    ...computedValue(critical, alpha),
    code(pythonCall(test, alpha)),
  ];
}

/**
 * The cells of every table of the family that has this row.
 * @param {string} family
 * @param {Parameters} choice
 */
async function rowsOfTheEdition(family, choice) {
  /** @type {Catalogue} */
  const { tables } = await load("tables/index.js");
  const rows = tables
    .filter((each) => each.family === family)
    .map(async ({ name }) => {
      /** @type {Table} */
      const table = await load(`tables/${name}/index.js`);
      return table.keys.some((key) => key.name === "r") || choice.r === choice.n ? rowOf(table, choice) : [];
    });
  return (await Promise.all(rows)).flat();
}

/**
 * Lilliefors's tests, which the page takes from the tables.
 * @param {OneSample} test
 * @param {string} alpha
 * @param {Reading} reading
 */
export async function estimatedReport(test, alpha, reading) {
  const { family, dist } = FITS[test.hypothesis];
  const { observed, design, where, warnings, picture } = measureOneSample(test);
  if (typeof observed === "number") throw new Error("The observations are too large to test.");
  const [n, r, { side }] = [`${test.design.units}`, `${test.failures.length}`, test.options];
  const row = await rowsOfTheEdition(family, { n, r, side });
  const verdict = verdictFromRow(row, observed, alpha);
  const cell = row.find(({ values, absent }) => !absent && !order(values.alpha, alpha));
  const options = Object.entries({ n: r === n ? "" : n, side, alpha }).filter(
    ([name, text]) => text && text !== DEFAULTS[name],
  );
  const command = [
    "crittables test data.txt --dist",
    dist,
    "--fit",
    ...options.map(([name, text]) => `--${name} ${text}`),
  ];
  const law = `${test.hypothesis === "exponential" ? "exponential" : "normal"} law`;
  return [
    verdict
      ? verdictInWords(verdict, alpha)
      : paragraph(
          "rule",
          "This edition's tables have no row for this sample. The command below gives the verdict.",
        ),
    ...warned([...reading.warnings, ...warnings]),
    facts([
      ["Data", reading.source],
      ["Hypothesis", hypothesisInWords(test)],
      ["Design", design],
      ["Test", `Lilliefors's, for the ${law}, ${side === "two-sided" ? side : `side ${side}`}`],
      ["Statistic", `T = ${shortened(nearestFloat(observed))}, ${where}`],
    ]),
    drawn(picture(cell ? nearestFloat(thresholdOf(cell)) : NaN), "the fitted law"),
    ...(cell ? [...tabulatedValue(cell), paragraph("links", link(cell.page, `Table ${cell.number}`))] : []),
    paragraph(
      "",
      `For the exact p-value, save the ${r === n ? "observations" : "failures"} as data.txt, one a line, and run:`,
    ),
    code(command.join(" ")),
  ];
}
