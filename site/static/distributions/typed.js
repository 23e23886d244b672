// A statistic as it is typed: usually rounded, and sometimes one that cannot occur.

import {
  compare,
  fractionText,
  minus,
  nearestFloat,
  parseRatio,
  plus,
  ratio,
  signedRoot,
  signedSquare,
  times,
  timesTenTo,
  asWritten,
} from "../numbers/ratio.js";
import { verdictOn } from "./critical.js";
import { roundedText } from "./decisions.js";

/** @import { Ratio } from "../numbers/ratio.js" */
/** @import { Law } from "./law.js" */

const LEAST_DIGITS = 3; // where T also takes the values between its atoms, fewer digits are no hint of one

/** One unit in a decimal's last place; null for a fraction or a whole number. @param {string} text */
export function lastPlace(text) {
  const [, places = "", exponent = "0"] = /^[-+]?\d*\.?(\d*)(?:e([-+]?\d+))?$/i.exec(text) ?? [];
  const power = Number(exponent) - (text.includes(".") ? places.length : 0);
  return parseRatio(text) && power < 0 ? timesTenTo(1n, power) : null;
}

/**
 * The candidate that the text is, or else the nearest that was rounded or cut off to it.
 * @param {string} text @param {Ratio[]} candidates @param {(c: Ratio) => Ratio} keyOf
 */
export function meantAmong(text, candidates, keyOf = (c) => c) {
  const [c, unit] = [asWritten(text), lastPlace(text) ?? ratio(0)];
  const [key, low, high] = [c, minus(c, times(unit, ratio(1, 2))), plus(c, unit)].map(keyOf);
  /** @param {Ratio} each */
  const distance = (each) => Math.abs(nearestFloat(minus(each, key)));
  const near = candidates.filter(
    (each) => !compare(each, key) || (compare(each, low) >= 0 && compare(each, high) < 0),
  );
  return near.sort((x, y) => distance(x) - distance(y)).at(0);
}

/**
 * The verdict on the value that is meant, which is named if it is not the typed one.
 * `neighbours` are given in place of a verdict, where T takes only certain values and this is none of them.
 * @param {Law} law @param {Ratio} alpha @param {string} text
 */
export function verdictOnTyped(law, alpha, text) {
  /** @param {Ratio} c */
  const keyOf = (c) => (law.squared ? signedSquare(c) : c);
  /** @param {Ratio} key */
  function inWords(key) {
    const root = law.squared ? signedRoot(key) : key;
    return root ? fractionText(root) : `${key.p < 0n ? "-" : ""}√(${fractionText(key).replace("-", "")})`;
  }
  /** @param {Ratio} key */
  const hasMass = (key) => roundedText(law.tail(key, true), 8) !== roundedText(law.tail(key, false), 8);
  const typed = keyOf(asWritten(text));
  const candidates = law.candidatesNear(typed, false).sort(compare);
  const meant = meantAmong(text, candidates, keyOf);
  const isHinted = text.replace(/e.*|\D/gi, "").replace(/^0+/, "").length >= LEAST_DIGITS;
  const atom =
    meant && compare(meant, typed) && (law.discrete || (isHinted && hasMass(meant))) ? meant : null;
  const below = candidates.filter((each) => compare(each, typed) < 0);
  const around = [...below.slice(-1), ...candidates.slice(below.length, below.length + 1)];
  return {
    verdict: verdictOn(law, alpha, atom ?? typed),
    meant: atom ? inWords(atom) : "",
    neighbours: law.discrete && !meant ? around.map(inWords) : [],
  };
}
