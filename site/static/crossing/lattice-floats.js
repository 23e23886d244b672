// The two-sample walk in float64, with non-negative terms only (docs/error-bound.md).

import { ROUNDING } from "../numbers/floats.js";
import { nearestFloat } from "../numbers/ratio.js";
import { UNDERFLOW } from "./probability.js";
import { reportProgress } from "./progress.js";

/** @import { Corridor } from "./lattice.js" */
/** @import { Pass } from "./probability.js" */

/**
 * States below the tolerance are dropped.
 * @param {Corridor} corridor
 * @param {number} tolerance
 * @returns {Pass}
 */
export function leavingInFloats({ m, n, least, most, odds }, tolerance) {
  const k = nearestFloat(odds);
  const row = new Float64Array(m + 2); // by the number of X's so far
  row[0] = 1;
  let low = 0,
    high = 0,
    outside = 0,
    lost = 0,
    work = 0;
  for (let r = 0; r < m + n + 1 && low <= high; r++) {
    reportProgress(r, m + n);
    for (; low <= high && (low < least[r] || row[low] < tolerance); low++) {
      if (low < least[r]) outside += row[low];
      else lost += row[low];
    }
    for (; low <= high && (high > most[r] || row[high] < tolerance); high--) {
      if (high > most[r]) outside += row[high];
      else lost += row[high];
    }
    if (low > high || r === m + n) break;
    let byAnX = 0;
    for (let i = low; i <= high; i++) {
      const xs = k * (m - i),
        ys = n - r + i;
      const share = row[i] / (xs + ys);
      row[i] = share * ys + byAnX;
      byAnX = share * xs;
    }
    row[high + 1] = byAnX;
    work += 4 * (high - low + 1);
    low = Math.max(low, r + 1 - n);
    high = Math.min(high + 1, m);
  }
  const error = outside * (10 * (m + n) + 12) * ROUNDING + UNDERFLOW;
  return { low: Math.max(outside - error, 0), high: Math.min(outside + error + 2 * lost, 1), work };
}
