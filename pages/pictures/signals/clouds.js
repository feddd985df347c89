// The cloud of samples three times: as heard, whitened, and turned.
import { product } from "../map/geometry.js";
import { html, matrixColour, svg, through } from "../map/markup.js";

/** @import { Square } from "../map/geometry.js" */

/** @typedef {{dots: [number, number][], mixing: Square, whitener: Square, turned: Square}} Clouds */

const UNIT = 30; // of a box that reaches to 100
const ABOUT = [
  "Each dot is one moment: sensor 1 across, sensor 2 up. A coloured line is the direction in which one source moves it.",
  "Stretched until it is equally wide in every direction. Without noise, the sources now stand at right angles.",
  "Turned to make the tables diagonal. The sources are apart if their lines lie on the cross.",
];

/**
 * @param {Clouds} clouds
 * @param {number} [direction]  In degrees. It is marked in the whitened cloud.
 */
export function drawClouds({ dots, mixing, whitener, turned }, direction) {
  /** @type {[string, Square][]} */
  const steps = [["1. As heard", [[0.7, 0], [0, 0.7]]], ["2. Whitened", whitener], ["3. Turned", turned]];
  return steps.map(([title, V], step) => {
    const [[a, b], [c, d]] = V;
    const points = dots.map(([x, y]) => `${through([[UNIT * (a * x + b * y), -UNIT * (c * x + d * y)]])}h0`);
    const picture = svg(
      "svg",
      { viewBox: "-100 -100 200 200", role: "img", "aria-label": ABOUT[step] },
      svg("path", { class: "jd-cloud-cross", d: "M-100 0H100M0 -100V100" }),
      svg("path", { class: "jd-cloud-dots", d: points.join("") }),
      ...sourceDirections(V, mixing).map((degrees, source) => drawLine(degrees, `jd-source-${source + 1}`)),
    );
    if (V === whitener && direction !== undefined) picture.append(drawLine(direction, "jd-cloud-direction"));
    return html("figure", { title: ABOUT[step], style: `--colour: ${matrixColour(0)}` }, html("figcaption", {}, title), picture);
  });
}

/**
 * Where each source points after V, from 0° to 180°.
 * @param {Square} V
 * @param {Square} mixing
 */
export function sourceDirections(V, mixing) {
  const [across, up] = product(V, mixing);
  return [0, 1].map((source) => (Math.atan2(up[source], across[source]) * 180 / Math.PI + 180) % 180);
}

/**
 * @param {number} degrees
 * @param {string} kind
 */
function drawLine(degrees, kind) {
  return svg("path", { class: kind, d: "M-95 0H95", transform: `rotate(${(-degrees).toFixed(1)})` });
}
