// How a life test was stopped: what its events show, checked against what the visitor says.

/** @import { Sample } from "./columns.js" */
/** @typedef {{units: number, stop: number | null}} Design `stop` is the time of the end, if one was fixed */

/**
 * The time of the stop; null for a stop at the last failure.
 * @param {Sample} sample
 * @param {number | null} stated
 */
function stopOfSurvivors({ failures, survivors }, stated) {
  const [earliest, latest] = [survivors[0], survivors[survivors.length - 1]];
  const lastFailure = failures.at(-1) ?? -Infinity;
  const withdrawn = `A unit is censored at ${earliest}`;
  if (earliest < lastFailure) {
    const reversed = failures[0] === lastFailure && lastFailure >= latest;
    const cause = reversed
      ? "The events seem reversed."
      : "This page needs all survivors to be stopped together. For scattered times, save the data and run: crittables test FILE --dist weibull --fit. If a column was wrongly taken for events, set it to “leave out”.";
    throw new Error(`${withdrawn}, before the last failure at ${lastFailure}. ${cause}`);
  }
  if (stated !== null && earliest < stated) throw new Error(`${withdrawn}, before the stop at ${stated}.`);
  if (stated === null && earliest < latest) {
    throw new Error(
      `${withdrawn} and another at ${latest}. Give a time, fixed in advance, up to which every unit was watched, or save the data and run: crittables test FILE --dist weibull --fit`,
    );
  }
  return stated ?? (earliest === lastFailure ? null : earliest);
}

/**
 * @param {Sample} sample
 * @param {string} stopped "time", "count", or "" for what the data show
 * @param {number | null} statedUnits
 * @param {number | null} statedStop
 * @returns {Design}
 */
export function designOf(sample, stopped, statedUnits, statedStop) {
  const { failures, survivors, hasEvents } = sample;
  const listed = failures.length + survivors.length;
  if (hasEvents && statedUnits !== null && statedUnits !== listed) {
    throw new Error(`There are ${statedUnits} units on test, but the data list ${listed} with their events.`);
  }
  if (stopped && !hasEvents && statedUnits === null)
    throw new Error("Give the number of units on test, survivors included.");
  const units = statedUnits ?? listed;
  if (units < listed) throw new Error(`There are ${units} units on test, but ${listed} failures.`);

  let stop = survivors.length ? stopOfSurvivors(sample, statedStop) : statedStop;
  if (stopped === "time") stop ??= survivors[0] ?? null;
  if (stopped === "time" && stop === null) throw new Error("Give the time at which the test was stopped.");
  if (stopped === "count" && stop !== null)
    throw new Error(`The survivors were watched until ${stop}, and not to the last failure.`);
  const last = failures.at(-1);
  if (stop === null && last === undefined) throw new Error("There are no observations.");
  if (stop !== null && last !== undefined && last > stop)
    throw new Error(`A failure at ${last} comes after the stop at ${stop}.`);
  return { units, stop };
}

/** @param {number} failures @param {Design} design */
export function designInWords(failures, { units, stop }) {
  if (stop !== null) return `stopped at a time, ${stop}, when ${failures} of ${units} units had failed`;
  return failures < units
    ? `stopped at a failure count, ${failures} of ${units} units`
    : `complete sample of ${units}`;
}
