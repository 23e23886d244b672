// Most tables hold only for a distribution that was fixed before the data were seen.

import { link, paragraph, question } from "./dom.js";
import { stated } from "./python.js";

/** @import { Parameters } from "../distributions/law.js" */
/** @import { Family } from "./tables.js" */

/** @param {Family} family */
export const assumesKnownParameters = ({ name, keys }) =>
  !name.startsWith("lilliefors") && !keys.some((key) => key.name === "m" || key.name === "samples");

/** Statistical packages print this statistic after a fit too. @param {Family} family @param {Parameters} choice */
export const isOftenFitted = ({ name }, { weight = "one" }) => name === "renyi" && weight === "one";

/** @param {string} address at which the question is asked */
export const assumption = (address) =>
  paragraph(
    "assumption",
    "This assumes that the distribution's parameters were known beforehand. ",
    link(address, "Mine were estimated from the data"),
  );

/** @param {Family} family @param {Parameters} choice @param {string} address @param {string} scaled */
export function askAboutEstimates(family, choice, address, scaled) {
  const { n, r, side, alpha, c } = choice;
  const kept = Object.entries({ n, r, side, alpha, c, scaled }).filter(([, text]) => text);
  /** @param {string} name */
  const after = (name) => `#${new URLSearchParams([["family", `lilliefors-${name}`], ...kept])}`;
  const usual = r ? /^(n|side|alpha|c|r|over)$/ : /^(n|side|alpha|c)$/;
  const hasATable = family.name === "renyi" && stated(family, choice).every(({ name }) => usual.test(name));
  return question(
    "Were the distribution's parameters, such as its mean, estimated from the same data? The verdict depends on it.",
    link(address, "No, they were known beforehand"),
    ...(hasATable && !r && side === "two-sided"
      ? [link(after("normal"), "Yes, for a normal distribution, as in SPSS's Tests of Normality")]
      : []),
    ...(hasATable ? [link(after("exponential"), "Yes, for an exponential distribution")] : []),
    link("#your-data", `Yes${hasATable ? ", for another distribution" : ""}: test the data themselves`),
  );
}
