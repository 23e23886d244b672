// Estimates by maximum likelihood, and quantiles, for the simulation. They follow the command's simulation/.

import { HYPOTHESES, normalCdf } from "../samples/hypotheses.js";

/**
 * @typedef {ArrayLike<number> & Iterable<number>} Numbers
 * @typedef {{low: number, high: number, count: number}} Interval
 * @typedef {{x: Float64Array, intervals: Interval[], survivors: number, end: number, isComplete: boolean}} Failures
 *   they are exact or in intervals, and rising; the survivors were seen until `end`
 * @typedef {{density: Terms, survival: Terms, between: (low: number, high: number) => number}} Shape
 * @typedef {(z: number, terms: number[]) => void} Terms sets a function's value, slope and curvature at z
 * @typedef {object} Model
 * @property {(x: number, first: number, second: number) => number} cdf
 * @property {(hazard: number, first: number, second: number) => number} atHazard the x at which −ln(1 − F) is this
 * @property {(sample: Failures) => number[]} [fit]
 * @property {boolean} [isPositive]
 */

const [KNOTS_PER_UNIT, REACH] = [64, 6];
const [MOST_STEPS, SETTLED, SURELY_RISING, NARROW] = [300, 1e-5, 1e-4, 1e-5];

/** @param {number} z */
const normalDensity = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

const KNOTS = Array.from({ length: 2 * REACH * KNOTS_PER_UNIT + 2 }, (_, k) => k / KNOTS_PER_UNIT - REACH);
const LEVELS = Float64Array.from(KNOTS, normalCdf);
const SLOPES = Float64Array.from(KNOTS, (z) => normalDensity(z) / KNOTS_PER_UNIT);

/** Φ(z) within 1e-10, by Hermite's cubic between knots. @param {number} z */
function quickNormalCdf(z) {
  if (!(Math.abs(z) < REACH)) return normalCdf(z);
  const place = (z + REACH) * KNOTS_PER_UNIT;
  const k = Math.floor(place);
  const t = place - k;
  const rise = LEVELS[k + 1] - LEVELS[k];
  return LEVELS[k] + t * (rise + (1 - t) * ((1 - t) * (SLOPES[k] - rise) - t * (SLOPES[k + 1] - rise)));
}

/** Abramowitz and Stegun's 26.2.23, and one of Newton's steps. @param {number} hazard */
function normalAtHazard(hazard) {
  const isUpper = hazard > Math.LN2;
  const tail = isUpper ? Math.exp(-hazard) : -Math.expm1(-hazard);
  const t = Math.sqrt(isUpper ? 2 * hazard : -2 * Math.log(tail));
  let z =
    (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
  z -= (quickNormalCdf(z) - tail) / normalDensity(z);
  return isUpper ? -z : z;
}

/** The logarithms of the density and of the survival function, and a probability. @type {Record<string, Shape>} */
const SHAPES = {
  normal: {
    density(z, terms) {
      terms[0] = (-z * z - Math.log(2 * Math.PI)) / 2;
      terms[1] = -z;
      terms[2] = -1;
    },
    survival(z, terms) {
      const rate = normalDensity(z) / normalCdf(-z);
      terms.splice(0, 3, Math.log(normalCdf(-z)), -rate, -rate * (rate - z));
    },
    between: (low, high) =>
      low > 0 ? quickNormalCdf(-low) - quickNormalCdf(-high) : quickNormalCdf(high) - quickNormalCdf(low),
  },
  smallestExtreme: {
    density(z, terms) {
      terms[2] = -Math.exp(z);
      terms[1] = terms[2] + 1;
      terms[0] = terms[2] + z;
    },
    survival: (z, terms) => void terms.fill(-Math.exp(z)),
    between: (low, high) => -Math.exp(-Math.exp(low)) * Math.expm1(Math.exp(low) - Math.exp(high)),
  },
};

/** The mean, and the standard deviation with the divisor n − 1. @param {Numbers} x rising */
export function moments(x) {
  const [middle, unit] = [x[x.length >> 1], x[x.length - 1] - x[0] || 1]; // so that no square overflows
  let [sum, squares] = [0, 0];
  for (let i = 0; i < x.length; i++) {
    const y = (x[i] - middle) / unit;
    sum += y;
    squares += y * y;
  }
  return [
    middle + (sum / x.length) * unit,
    unit * Math.sqrt((squares - sum ** 2 / x.length) / (x.length - 1)),
  ];
}

/**
 * With z = a + b·y, the log-likelihood at (a, b), its two slopes, and its three curvatures.
 * @param {Shape} shape @param {Failures} sample @param {number} a @param {number} b
 */
function logLikelihood(shape, { x, intervals, survivors, end }, a, b) {
  const [terms, sums] = [[0.5, 0.5, 0.5], new Float64Array(6)];
  /** @param {Terms} logarithm @param {number} y @param {number} count @param {number} densities */
  function addPoint(logarithm, y, count, densities = count) {
    logarithm(a + b * y, terms);
    sums[0] += count * terms[0] + densities * logOfB;
    sums[1] += count * terms[1];
    sums[2] += count * terms[1] * y + densities / b;
    sums[3] += count * terms[2];
    sums[4] += count * terms[2] * y;
    sums[5] += count * terms[2] * y * y - densities / (b * b);
  }
  /** @param {Interval} interval @param {number} probability */
  function addInterval({ low, high, count }, probability) {
    let [da, db] = [0, 0];
    for (const y of [low, high].filter(Number.isFinite)) {
      shape.density(a + b * y, terms);
      const rate = ((y === low ? -1 : 1) * Math.exp(terms[0])) / probability;
      [da, db] = [da + rate, db + rate * y];
      for (let power = 0; power < 3; power++) sums[3 + power] += count * rate * terms[1] * y ** power;
    }
    [Math.log(probability), da, db, -da * da, -da * db, -db * db].forEach(
      (term, i) => (sums[i] += count * term),
    );
  }
  const logOfB = Math.log(b);
  for (let i = 0; i < x.length; i++) addPoint(shape.density, x[i], 1);
  for (const interval of intervals) {
    const { low, high, count } = interval;
    const probability = high - low > NARROW ? shape.between(a + b * low, a + b * high) : 0;
    if (probability > 1e-300) addInterval(interval, probability);
    else addPoint(shape.density, middleOf(interval), count); // also where the probability underflows
  }
  if (survivors) addPoint(shape.survival, end, survivors, 0);
  return sums;
}

/** @param {Interval} interval */
export const middleOf = ({ low, high }) =>
  low === -Infinity ? high : high === Infinity ? low : (low + high) / 2;

/** @param {Failures} sample @param {(x: number) => number} axis @returns {Failures} */
const onAxis = (sample, axis) => ({
  ...sample,
  x: sample.x.map(axis),
  intervals: sample.intervals.map(({ low, high, count }) => ({ low: axis(low), high: axis(high), count })),
  end: axis(sample.end),
});

/**
 * The log-likelihood is concave in (a, b), so Newton's method converges if each step is halved until it rises.
 * @param {Shape} shape @param {Failures} sample @param {boolean} isScaleOne
 */
function locationAndScale(shape, sample, isScaleOne = false) {
  const x = sample.x.length ? sample.x : sample.intervals.map(middleOf);
  const [centre, spread] = moments(x);
  const reach = (sample.survivors ? sample.end : x[x.length - 1]) - centre;
  const unit = isScaleOne ? 1 : Math.max(spread || 0, reach / 3) || 1;
  const standard = onAxis(sample, (y) => (y - centre) / unit);
  let [a, b, best, stepA, stepB] = [isScaleOne ? -reach : -0.5, 1, -Infinity, 0, 0];
  for (let round = 0; round < MOST_STEPS; round++) {
    const [value, da, db, daa, dab, dbb] = logLikelihood(shape, standard, a + stepA, b + stepB);
    const determinant = daa * dbb - dab ** 2;
    const nextA = isScaleOne ? -da / daa : (dab * db - dbb * da) / determinant;
    const nextB = isScaleOne ? 0 : (dab * da - daa * db) / determinant;
    const length = Math.abs(nextA) + Math.abs(nextB / (b + stepB));
    if ((value >= best || length < SURELY_RISING) && Number.isFinite(value + length)) {
      [a, b, best, stepA, stepB] = [a + stepA, b + stepB, value, nextA, nextB];
      if (length < SETTLED) return [centre - ((a + stepA) * unit) / (b + stepB), unit / (b + stepB)];
    } else [stepA, stepB] = [stepA / 2, stepB / 2];
  }
  return [NaN, NaN];
}

/** @param {Failures} sample */
const fitNormal = (sample) =>
  sample.isComplete && sample.x.length ? moments(sample.x) : locationAndScale(SHAPES.normal, sample);

/** @param {Failures} sample */
const logarithms = (sample) => onAxis(sample, (x) => Math.log(Math.max(x, 0)));

/** @param {Failures} sample */
function fitExponential(sample) {
  const { x, survivors, end } = sample;
  if (x.length) return [x.reduce((sum, each) => sum + each, survivors * end) / x.length];
  return [Math.exp(locationAndScale(SHAPES.smallestExtreme, logarithms(sample), true)[0])];
}

/** With the parameters of HYPOTHESES. @type {Record<string, Model>} */
export const MODELS = {
  normal: {
    cdf: (x, mean, deviation) => quickNormalCdf((x - mean) / deviation),
    atHazard: (hazard, mean, deviation) => mean + deviation * normalAtHazard(hazard),
    fit: fitNormal,
  },
  lognormal: {
    cdf: (x, mean, deviation) => (x > 0 ? quickNormalCdf((Math.log(x) - mean) / deviation) : 0),
    atHazard: (hazard, mean, deviation) => Math.exp(mean + deviation * normalAtHazard(hazard)),
    fit: (sample) => fitNormal(logarithms(sample)),
    isPositive: true,
  },
  exponential: {
    cdf: HYPOTHESES.exponential.cdf,
    atHazard: (hazard, mean) => hazard * mean,
    fit: fitExponential,
    isPositive: true,
  },
  weibull: {
    cdf: (x, shape, scale) => (x > 0 ? -Math.expm1(-Math.exp(shape * Math.log(x / scale))) : 0),
    atHazard: (hazard, shape, scale) => scale * Math.exp(Math.log(hazard) / shape),
    fit(sample) {
      const [location, scale] = locationAndScale(SHAPES.smallestExtreme, logarithms(sample));
      return [1 / scale, Math.exp(location)];
    },
    isPositive: true,
  },
  uniform: {
    cdf: HYPOTHESES.uniform.cdf,
    atHazard: (hazard, from, to) => from - (to - from) * Math.expm1(-hazard),
  },
};
