// The fields of the test on pasted data, and the question that they hold.

import { asWritten, nearestFloat } from "../numbers/ratio.js";
import { designOf } from "../samples/design.js";
import { HYPOTHESES } from "../samples/hypotheses.js";
import { MODELS } from "../simulation/fits.js";
import { byId, control, labelOf } from "./dom.js";
import { doubtAboutLevel, problemWith, problemWithPoints, spelled, tidied } from "./parameters.js";

/** @import { Sample } from "../samples/columns.js" */
/** @import { OneSample } from "../samples/one-sample.js" */
/** @import { TwoSamples } from "../samples/two-samples.js" */

export const SECOND_SAMPLE = "second";

/** @param {string} name */
export const testField = (name) => control(`test-${name}`);

/** A field that is hidden counts as empty. @param {string} name */
const chosen = (name) => (labelOf(testField(name)).hidden ? "" : testField(name).value);

/** Shows the fields that apply, and no others. */
export function arrangeFields() {
  const [against, stopped] = [testField("against").value, testField("stopped").value];
  const one = against !== SECOND_SAMPLE;
  const mayEstimate = Boolean(MODELS[against]?.fit) && stopped !== "poisson";
  const given = one && !(mayEstimate && testField("estimate").checked);
  const parameters = given ? HYPOTHESES[against].parameters : [];
  const kuiper = given && !stopped && testField("family").value === "kuiper";
  const applies = {
    "constant-0": parameters.length > 0,
    "constant-1": parameters.length > 1,
    estimate: mayEstimate,
    second: !one,
    t: !one,
    stopped: one,
    units: one && (stopped === "time" || stopped === "count"),
    stop: one && stopped === "time",
    mean: one && stopped === "poisson",
    family: given && !stopped,
    side: !kuiper,
    step: one && testField("rounding").value !== "none",
    weight: given && !kuiper && stopped !== "poisson",
    over: given && !kuiper && stopped !== "poisson",
    a: given && !kuiper,
    b: given && !kuiper,
  };
  for (const [name, shown] of Object.entries(applies)) labelOf(testField(name)).hidden = !shown;
  byId("test-second-part").hidden = one;
  byId("test-other").hidden = one && !given;
  byId("test-rounded").hidden = !one;
  byId("test-fitted").hidden = !given;
  for (const [place, [words]] of parameters.entries())
    byId(`test-constant-${place}-label`).textContent = words;
}

/**
 * A checked number as text; "" if it may be left out and is.
 * @param {string} name
 * @param {string} symbol
 * @param {string} rule a parameter's name or type
 */
function checked(name, symbol, rule, required = false, typed = chosen(name)) {
  const text = tidied(typed, rule);
  const problem = text || required ? problemWith({ name: rule, symbol, type: rule }, text) : "";
  if (!problem) return spelled(rule, text);
  testField(name).ariaInvalid = String(Boolean(text));
  throw new Error(problem);
}

/** @param {string} text */
function floatOf(text) {
  const value = nearestFloat(asWritten(text));
  if (!Number.isFinite(value)) throw new Error(`${text} is too large.`);
  return value;
}

/**
 * A number on the data's scale. So 85% is 85, as it is in the data, unless those are plain shares.
 * @param {Sample} sample @param {string} name @param {string} symbol @param {string} rule
 */
function inTheDatasUnit({ failures, unit }, name, symbol, rule, required = false) {
  const areShares = !unit && failures.every((value) => Math.abs(value) <= 1);
  const sign = areShares ? "" : unit || "%";
  return checked(name, symbol, rule, required, chosen(name).replace(sign, ""));
}

export function chosenLevel() {
  const alpha = checked("alpha", "α", "alpha", true);
  if (doubtAboutLevel(alpha)) throw new Error(doubtAboutLevel(alpha));
  return alpha;
}

export const mayEstimate = () => chosen("estimate") !== "";

/** Whether the visitor has yet to give a parameter, or to have them estimated. */
export const lacksParameters = () =>
  !labelOf(testField("constant-0")).hidden && !chosen("constant-0").trim() && !chosen("constant-1").trim();

/** Whether a test may have seen nothing. */
export const mayBeEmpty = () => ["time", "poisson"].includes(chosen("stopped"));

/** @param {Sample[]} samples @returns {TwoSamples} */
export function twoSamples([first, second]) {
  if (first.survivors.length || second?.survivors.length)
    throw new Error("Two samples must be complete, but some units survived.");
  if (!first.failures.length || !second?.failures.length)
    throw new Error("Paste both samples: in one box each, or as two columns in the first.");
  return {
    first: first.failures,
    second: second.failures,
    side: chosen("side"),
    t: checked("t", "t", "integer"),
  };
}

/** @param {Sample} sample @returns {OneSample} */
export function oneSample(sample) {
  const [hypothesis, stopped] = [chosen("against"), chosen("stopped")];
  const isEstimated = mayEstimate() && testField("estimate").checked;
  const constants = (isEstimated ? [] : HYPOTHESES[hypothesis].parameters).map(([words, positive], place) =>
    floatOf(inTheDatasUnit(sample, `constant-${place}`, `“${words}”`, positive ? "number" : "c", true)),
  );
  if (hypothesis === "uniform" && constants[0] >= constants[1])
    throw new Error("“From” must be less than “To”.");
  const poisson = stopped === "poisson";
  if (poisson && sample.survivors.length)
    throw new Error("A Poisson count has no survivors, but the data list some.");
  const [units, stop] = [
    checked("units", "The units on test", "integer"),
    inTheDatasUnit(sample, "stop", "The time of the stop", "c"),
  ];
  const design = poisson
    ? { units: sample.failures.length, stop: null }
    : designOf(sample, stopped, units ? Number(units) : null, stop ? floatOf(stop) : null);
  const options = {
    family: poisson ? "kac" : chosen("family") || "renyi",
    side: chosen("side") || "two-sided",
    weight: chosen("weight"),
    over: chosen("over"),
    a: checked("a", "a", "a"),
    b: checked("b", "b", "b"),
    mean: checked("mean", "The expected count", "number", poisson),
  };
  if (problemWithPoints(options)) throw new Error(problemWithPoints(options));
  const isExact = chosen("rounding") === "none";
  const resolution = isExact ? null : floatOf(inTheDatasUnit(sample, "step", "The step", "number") || "0");
  const rounding = isExact ? "nearest" : chosen("rounding");
  return {
    failures: sample.failures,
    design,
    hypothesis,
    constants,
    isEstimated,
    options,
    resolution,
    rounding,
  };
}
