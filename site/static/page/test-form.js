// The test on pasted data. Nothing here touches the address or the network.

import { asWritten, nearestFloat } from "../numbers/ratio.js";
import { HYPOTHESES } from "../samples/hypotheses.js";
import { Desk } from "./desk.js";
import { byId, code, element, paragraph } from "./dom.js";
import { OPTION_WORDS } from "./parameters.js";
import { PasteBox } from "./paste-box.js";
import { drawn } from "./picture.js";
import { literal } from "./python.js";
import {
  arrangeFields,
  chosenLevel,
  mayBeEmpty,
  oneSample,
  SECOND_SAMPLE,
  testField,
  twoSamples,
} from "./test-question.js";
import { computedValue, typeset, verdictInWords } from "./wording.js";

/** @import { fit } from "../samples/fit.js" */
/** @import { OneSample } from "../samples/one-sample.js" */
/** @import { TwoSamples } from "../samples/two-samples.js" */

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

/** @param {number} value */
const shortened = (value) => typeset(Number(value.toPrecision(8)));

/** @param {ReturnType<typeof fit>} result */
function facts({ family, parameters, design, statistic, where }) {
  const lines = [
    ["Design", design],
    ["Statistic", `T = ${shortened(statistic)}, ${where}`],
  ];
  if (family === "renyi" || family === "kac") {
    const [a, b] = [parameters.a, parameters.b].map((end) => shortened(nearestFloat(asWritten(end))));
    lines.splice(1, 0, ["Range", `of ${parameters.over}, from a = ${a} to b = ${b}`]);
  }
  return element(
    "dl",
    { className: "terms" },
    ...lines.map(([term, words]) =>
      element("div", {}, element("dt", {}, term), element("dd", { className: term.toLowerCase() }, words)),
    ),
  );
}

/** @param {Desk} desk @param {PasteBox[]} boxes */
async function answer(desk, boxes) {
  for (const field of byId("test").querySelectorAll("[aria-invalid]")) field.ariaInvalid = "false";
  const two = testField("against").value === SECOND_SAMPLE;
  const samples = boxes.slice(0, two ? 2 : 1).map((box, place) => {
    try {
      return box.read(testField("delimiter").value, testField("mark").value);
    } catch (error) {
      box.area.ariaInvalid = "true";
      if (String(error).includes("is ambiguous")) byId("test-reading").setAttribute("open", "");
      throw two && error instanceof Error
        ? new Error(`${place ? "Second" : "First"} sample. ${error.message}`)
        : error;
    }
  });
  if (boxes[0].isEmpty && !mayBeEmpty())
    return [paragraph("quiet", "Paste your data, and the verdict appears here with its picture.")];
  const test = two ? twoSamples(samples[0], samples[1]) : oneSample(samples[0]);
  const alpha = chosenLevel();
  const result = await desk.ask("fit", test, alpha);
  return [
    verdictInWords(result.verdict, alpha),
    ...[...samples.flatMap(({ warnings }) => warnings), ...result.warnings].map((text) =>
      paragraph("warning", text),
    ),
    facts(result),
    drawn(result.picture, two ? "the second sample" : "the hypothesis"),
    ...computedValue(result.critical, alpha),
    code(pythonCall(test, alpha)),
  ];
}

export function startTestForm() {
  const [form, desk] = [byId("test"), new Desk(byId("test-answer"))];
  const boxes = [new PasteBox("test-sample"), new PasteBox("test-second")];
  testField("against").append(
    ...Object.entries(HYPOTHESES).map(([name, { title }]) => new Option(title, name)),
    new Option("A second sample", SECOND_SAMPLE),
  );
  for (const [name, words] of Object.entries(OPTION_WORDS)) {
    for (const option of testField(name).querySelectorAll("option")) {
      const { value } = option;
      Object.assign(option, { value, text: words[value] ?? option.text });
    }
  }
  function respond() {
    arrangeFields();
    desk.show(() => answer(desk, boxes));
  }
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", respond);
  form.hidden = false;
  respond();
}
