// The staircase of a sample with its boundary, as SVG.

import { element } from "./dom.js";
import { typeset } from "./wording.js";

/** @import { Picture } from "../samples/curves.js" */

const [WIDTH, HEIGHT] = [360, 240];
const [LEFT, RIGHT, TOP, BOTTOM] = [32, 346, 8, 218];

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** Three to seven round numbers. @param {number} from @param {number} to */
function ticks(from, to) {
  const decade = 10 ** Math.floor(Math.log10((to - from) / 6));
  const step =
    [1, 2, 5, 10].map((factor) => factor * decade).find((each) => (to - from) / each <= 6) ?? decade;
  const values = Array.from({ length: 8 }, (_, place) => (Math.ceil(from / step) + place) * step);
  return values.map((value) => Number(value.toPrecision(12))).filter((value) => value <= to);
}

/** @param {Picture} picture @param {string} reference what the sample is compared with */
export function drawn({ curves, from, to, mark }, reference) {
  const top = Math.max(
    1,
    ...curves.flatMap(({ kind, points }) => (kind === "sample" ? points.map(([, y]) => y) : [])),
  );
  /** @param {number} x */
  const across = (x) => LEFT + ((RIGHT - LEFT) * (x - from)) / (to - from) || LEFT;
  /** @param {number} y */
  const up = (y) => BOTTOM - ((BOTTOM - TOP) * Math.min(Math.max(y, -top), 2 * top)) / top;
  const lines = curves.map(({ kind, points }) =>
    shape("polyline", {
      class: kind,
      points: points.map(([x, y]) => `${across(x).toFixed(1)},${up(y).toFixed(1)}`).join(" "),
    }),
  );
  if (mark !== null) lines.unshift(shape("path", { class: "mark", d: `M${across(mark)} ${TOP}V${BOTTOM}` }));
  const frame = { x: 0, y: TOP - 1, width: WIDTH, height: BOTTOM - TOP + 2 };
  const label = `The sample's staircase, ${reference}, and the boundary beyond which the test rejects`;
  const figure = shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label },
    ...ticks(0, top).flatMap((y) => [
      shape("path", { class: "level", d: `M${LEFT} ${up(y)}H${RIGHT}` }),
      shape("text", { x: LEFT - 5, y: up(y) + 4, "text-anchor": "end" }, String(y)),
    ]),
    ...ticks(from, to).map((x) =>
      shape("text", { x: across(x), y: BOTTOM + 16, "text-anchor": "middle" }, typeset(x)),
    ),
    shape("svg", { ...frame, viewBox: Object.values(frame).join(" ") }, ...lines),
  ); // it clips the boundary
  const key = [
    ["sample", "the sample"],
    ["reference", reference],
    ["boundary", "rejects beyond this"],
  ];
  if (!curves.some(({ kind, points }) => kind === "boundary" && points.length)) key.pop();
  if (mark !== null) key.push(["mark", "where T is reached"]);
  const caption = element(
    "figcaption",
    {},
    ...key.map(([className, words]) => element("span", { className }, words)),
  );
  return element("figure", { className: "staircase" }, figure, caption);
}
