// The test on pasted data. Nothing that is pasted enters the address or leaves the page.

import { HYPOTHESES } from "../samples/hypotheses.js";
import { Question } from "../samples/question.js";
import { AnswerPanel } from "./answer-panel.js";
import { button, byId, labelOf, paragraph } from "./dom.js";
import { keep, restore } from "./kept-form.js";
import { OPTION_WORDS } from "./parameters.js";
import { PasteBox } from "./paste-box.js";
import {
  arrangeFields,
  chosenLevel,
  lacksParameters,
  mayBeEmpty,
  mayEstimate,
  oneSample,
  SECOND_SAMPLE,
  testField,
  twoSamples,
} from "./test-question.js";
import { report } from "./test-report.js";

/** Made-up data, with the fields that go with them. @type {Record<string, Record<string, string>>} */
const EXAMPLES = {
  "twelve weights": {
    sample: "grams 498.2 501.7 499.5 503.1 500.4 497.6 502.3 499.9 500.8 498.9 501.1 504.6".replaceAll(
      " ",
      "\n",
    ),
  },
  "a life test": {
    sample: "hours 41 96 130 212 274 388 500+ 500+ 500+ 500+".replaceAll(" ", "\n"),
    against: "exponential",
    "constant-0": "2000",
  },
  "two samples": {
    sample: "old,new 61,118 85,143 102,167 124,190 139,226 158,251 171,"
      .replaceAll(" ", "\n")
      .replaceAll(",", "\t"),
    against: SECOND_SAMPLE,
  },
};

const READING = ["delimiter", "mark", "missing", "ends"];
const DESIGN = ["stopped", "units", "stop", "step"];

/** @param {string} name @param {string} value */
function setField(name, value) {
  testField(name).value = value;
  testField(name).dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {PasteBox[]} boxes @param {boolean} two */
function readBoxes(boxes, two) {
  const used = two && !boxes[1].isEmpty ? boxes : boxes.slice(0, 1);
  const [delimiter, mark, missing, ends] = READING.map((name) => testField(name).value);
  boxes[1].preview.hidden = boxes[1].isEmpty;
  const read = used.map((box, place) => {
    try {
      return box.read({ delimiter, mark, missing, ends, holdsBothSamples: two && used.length === 1 });
    } catch (error) {
      box.area.ariaInvalid = "true";
      if (!(error instanceof Error)) throw error;
      if (used.length > 1) error.message = `${place ? "Second" : "First"} sample. ${error.message}`;
      if (!two && /^Say what.*, Column/.test(error.message))
        error.message += " To compare two of them, choose “A second sample”.";
      throw error;
    }
  });
  const samples = read.flatMap((each) => each.samples);
  if (samples.length > 1 + Number(two))
    throw new Error(
      two
        ? "There are more than two samples."
        : "For two samples, choose “A second sample” under “Compare with”.",
    );
  const sources = samples.map(
    ({ source }, place) => source || (two ? ["The first sample", "the second sample"][place] : ""),
  );
  return {
    samples,
    source: sources.join(" against "),
    notes: [...read, ...samples].flatMap(({ notes }) => notes),
    warnings: read.flatMap(({ warnings }) => warnings),
    outliers: two ? [] : samples.map(({ outlier }) => outlier),
  };
}

/** @param {AnswerPanel} panel @param {PasteBox[]} boxes */
async function answer(panel, boxes) {
  for (const field of byId("test").querySelectorAll("[aria-invalid]")) field.ariaInvalid = "false";
  const two = testField("against").value === SECOND_SAMPLE;
  const { samples, ...reading } = readBoxes(boxes, two);
  if (boxes[0].isEmpty && !mayBeEmpty())
    return [
      paragraph("quiet", "Paste your data, or try an example. The verdict appears here, with its picture."),
    ];
  if (lacksParameters() && mayEstimate()) {
    const advice = paragraph("rule", "Give the parameters, if you knew them beforehand, or estimate them.");
    return [advice, button("Estimate them", () => testField("estimate").click())];
  }
  const test = two ? twoSamples(samples) : oneSample(samples[0]);
  return report(panel, test, chosenLevel(), reading);
}

/** A button for each answer. @param {unknown} error @param {PasteBox[]} boxes */
function offerAnswers(error, boxes) {
  if (!(error instanceof Question)) throw error;
  const { message, field, answers, lines } = error;
  const buttons = Object.entries(answers).map(([text, value]) => button(text, () => setField(field, value)));
  const box = boxes.find(({ area }) => area.ariaInvalid === "true");
  if (lines.length)
    buttons.unshift(button(lines.length > 1 ? "Leave them out" : "Leave it out", () => box?.toggle(lines)));
  return [paragraph("wrong", message), paragraph("choices", ...buttons)];
}

/** Other data have another design. The visitor is told, in case they are the same after all. */
function clearForNewData() {
  const earlier = [...DESIGN, "rounding"].map((name) => [name, testField(name).value]);
  const wasSet =
    DESIGN.some((name) => testField(name).value && !labelOf(testField(name)).hidden) ||
    testField("rounding").value !== "nearest";
  for (const name of [...READING, ...DESIGN]) testField(name).value = "";
  testField("rounding").value = "nearest";
  if (!wasSet) return;
  const undo = button("Put them back", () => {
    for (const [name, value] of earlier) setField(name, value);
    testField("stopped").focus();
  });
  byId("test-cleared").replaceChildren(
    "These look like other data, so the units, the stop and the rounding were cleared. ",
    undo,
  );
  byId("test-cleared").hidden = false;
}

export function startTestForm() {
  const [form, panel] = [/** @type {HTMLFormElement} */ (byId("test")), new AnswerPanel(byId("test-answer"))];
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

  /**
   * No setting outlives the data, or the distribution, that it was made for.
   * @param {EventTarget | null} changed
   */
  function respond(changed) {
    if (changed === testField("against"))
      for (const name of ["constant-0", "constant-1"]) testField(name).value = "";
    if (boxes.filter((box) => box.noticeNewData()).some(({ area }) => area === changed)) clearForNewData();
    else if (!changed || DESIGN.some((name) => testField(name) === changed))
      byId("test-cleared").hidden = true;
    arrangeFields();
    // An example may replace only an example, so no paste is ever lost.
    const examples = Object.values(EXAMPLES).map(({ sample }) => sample);
    byId("test-examples").hidden = !boxes.every((box) => box.isEmpty || examples.includes(box.area.value));
    panel.isAsked = !boxes[0].isEmpty || mayBeEmpty();
    panel.show(() => answer(panel, boxes).catch((error) => offerAnswers(error, boxes)));
    keep(form, boxes);
  }

  /** @param {Record<string, string>} fields */
  function tryExample(fields) {
    form.reset();
    for (const [name, value] of Object.entries(fields)) testField(name).value = value;
    testField("estimate").checked = !fields["constant-0"];
    respond(null);
  }

  byId("test-examples").append(
    ...Object.entries(EXAMPLES).map(([text, fields]) => button(text, () => tryExample(fields))),
  );
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", (event) => respond(event.target));
  form.hidden = false;
  restore(form, boxes);
  respond(null);
}
