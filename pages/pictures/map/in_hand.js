// Beside the map: the outputs and the matrices at the ring's place.
import { isPure, product, tableAt, unmixer } from "./geometry.js";
import { COLOURED_MATRICES, fixed, html, svg, through } from "./markup.js";
import { drawMatrix } from "./tables.js";

/** @import { Place, Square, Table } from "./geometry.js" */

const TIMES = Array.from({ length: 241 }, (_, index) => index / 240);
const SMOOTH = TIMES.map((time) => Math.SQRT2 * Math.sin(2 * Math.PI * 3 * time));
const SQUARE = TIMES.map((time) => Math.tanh(25 * Math.sin(2 * Math.PI * 7 * time)));
const SOURCES = ["sine", "square"];
const ON_A_CURVE = "On its own curve, a matrix has corners of 0 and its shape lies along the cross. " +
  "The map's left and right edges join.";

/**
 * @param {Table[]} tables
 * @param {Square | null} mixing  Typed matrices have none, and so no sources to draw.
 * @param {{title: string, place: Place}} where
 */
export function drawInHand(tables, mixing, { title: name, place }) {
  const title = html("h2", {}, `${name}: turn ${fixed(place[0], 1)}°, shear ${fixed(place[1], 2)}`);
  const V = unmixer(place);
  const shown = tables.slice(0, COLOURED_MATRICES).map((table, index) => drawMatrix(tableAt(table, place), index));
  const rest = tables.length - shown.length;
  return [
    title,
    mixing ? drawOutputs(product(V, mixing)) : drawV(V),
    html("div", { class: "jd-matrices", "data-count": shown.length }, ...shown),
    html("small", {}, rest ? `The grey curves are the other ${rest}.` : ON_A_CURVE),
  ];
}

/** @param {Square} gains */
function drawOutputs(gains) {
  const rows = gains.map(([smooth, square], output) => {
    const share = smooth ** 2 / (smooth ** 2 + square ** 2);
    const scale = 19 / (Math.SQRT2 * Math.abs(smooth) + Math.abs(square));
    const points = TIMES.map((time, at) => [300 * time, -scale * (smooth * SMOOTH[at] + square * SQUARE[at])]);
    const box = { viewBox: "0 -21 300 42", preserveAspectRatio: "none", "aria-hidden": "true" };
    const name = html("span", {}, `Output ${output + 1}: ${describe(share, SOURCES)}`);
    const row = html("div", { class: "jd-output" }, name, svg("svg", box, svg("path", { d: through(points) })));
    row.toggleAttribute("data-pure", isPure(share));
    return row;
  });
  return html("div", { class: "jd-outputs" }, ...rows);
}

/**
 * What an output holds, in words.
 * @param {number} share  Of the first source, by power.
 * @param {string[]} names
 */
export function describe(share, [first, second]) {
  if (isPure(share)) return `✓ the ${share > 0.5 ? first : second}`;
  const percent = Math.round(100 * share);
  return `${percent} % ${first}, ${100 - percent} % ${second}`;
}

/** @param {Square} V */
function drawV(V) {
  const cells = html("div", { class: "jd-cells" }, ...V.flat().map((entry) => html("span", {}, fixed(entry, 3))));
  return html("div", { class: "jd-unmixer" }, html("span", {}, "V ="), cells, html("span", {}, "and each V M Vᵀ:"));
}
