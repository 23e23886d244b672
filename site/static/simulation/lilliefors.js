// Lilliefors's statistics for samples that no table covers. Their law does not depend on the parameters.

import { Experiment } from "./experiment.js";
import { simulate, usualSimulations } from "./loop.js";

/** @import { Parameters } from "../distributions/law.js" */

const LARGEST_SAMPLE = 100_000;

/** In rising order. @param {string} family @param {Parameters} choice */
export function lillieforsStatistics(family, { n, r = n, side = "two-sided" }) {
  const hypothesis = family.replace("lilliefors-", "");
  const [units, constants] = [Number(n), hypothesis === "normal" ? [0, 1] : [1]];
  if (Number(r) < 2 * constants.length || units > LARGEST_SAMPLE)
    throw new Error(`The page simulates this test for ${2 * constants.length} to 100,000 observations.`);
  const test = { failures: Array(Number(r)).fill(1), design: { units, stop: null }, hypothesis, constants };
  const experiment = new Experiment(
    { ...test, isEstimated: true, options: { side }, resolution: null, rounding: "nearest" },
    null,
  );
  return simulate(experiment, constants, usualSimulations(units));
}
