// A test whose p-value is simulated, since its parameters are estimated or its values are rounded.

import { Experiment } from "../simulation/experiment.js";
import { simulate, simulatedVerdict, usualSimulations } from "../simulation/loop.js";
import { probabilityPlot } from "./curves.js";
import { distinct } from "./grid.js";
import { HYPOTHESES } from "./hypotheses.js";
import { measureOneSample } from "./one-sample.js";

/** @import { Rounding } from "./grid.js" */
/** @import { OneSample } from "./one-sample.js" */

/** Refuses data that cannot be fitted. @param {OneSample} test @param {boolean} isOutsideTheSupport */
export function checkFit({ failures, design, hypothesis }, isOutsideTheSupport) {
  const { name, parameters } = HYPOTHESES[hypothesis];
  const [count, kinds] = [parameters.length, distinct(failures).length];
  if (failures.length <= count || design.units < 2 * count) {
    const least = failures.length < design.units ? `${count + 1} failures` : `${2 * count} observations`;
    throw new Error(`With estimated parameters, the test needs ${least} or more.`);
  }
  if (isOutsideTheSupport)
    throw new Error(`The values of ${name} distribution are positive, but the data have ${failures[0]}.`);
  if (kinds <= count)
    throw new Error(
      `The data have too few distinct values, ${kinds}, to test the fit. Record them with more digits.`,
    );
}

/** The command's warnings, from inference/diagnostics/values.py. @param {OneSample} test @param {boolean} rejects */
function tooFewValues({ failures, design, hypothesis }, rejects) {
  const count = distinct(failures).length;
  const few = `The data have only ${count} distinct values`;
  if (failures.length < design.units && count <= (design.stop === null ? 4 : 3))
    return [`${few}, so this censored test may reject far more or less often than α says.`];
  const isHardlyTested = !rejects && count === HYPOTHESES[hypothesis].parameters.length + 1;
  return isHardlyTested ? [`${few}, which is too few to tell one distribution from another.`] : [];
}

/** @param {OneSample} test @param {Rounding | null} rounding @param {number} alpha */
export function simulatedTest(test, rounding, alpha, simulations = usualSimulations(test.design.units)) {
  if (alpha * (simulations + 1) < 1)
    throw new Error(`The page simulates ${simulations} samples, which cannot give a p-value as small as α.`);
  const experiment = new Experiment(test, rounding);
  const constants = experiment.fit(experiment.record);
  if (!constants.every(Number.isFinite))
    throw new Error("The fit failed: the observations are too large, or the likelihood has no maximum.");
  const statistic = experiment.statistic(experiment.record, constants);
  const values = simulate(experiment, constants, simulations);
  const verdict = simulatedVerdict(values, statistic, alpha);
  const threshold = values[simulations - Math.floor(alpha * (simulations + 1) + 1e-9)];
  const { picture, where, ...measured } = measureOneSample({ ...test, constants }, rounding?.grid);
  /** @param {number} level */
  const quantile = (level) => experiment.model.atHazard(-Math.log1p(-level), constants[0], constants[1]);
  // The steps of a rounded sample cross the boundary even when the test does not reject.
  const staircase = rounding ? { ...picture(NaN), mark: null } : picture(threshold);
  return {
    ...measured,
    warnings: [
      ...measured.warnings,
      ...(rounding && test.isEstimated ? tooFewValues(test, verdict.reject) : []),
    ],
    constants,
    statistic,
    where: rounding ? "allowing for the rounding" : where,
    verdict,
    simulation: { threshold, isBootstrap: experiment.isBootstrap },
    pictures: [
      ...(test.isEstimated ? [probabilityPlot(test.failures, test.design.units, quantile)] : []),
      staircase,
    ],
  };
}
