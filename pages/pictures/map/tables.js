// A symmetric 2×2 matrix as a table of four numbers, and as an ellipse.
import { isDiagonal } from "./geometry.js";
import { fixed, html, matrixColour, svg, through } from "./markup.js";

/** @import { Table } from "./geometry.js" */

/**
 * The four cells. The larger a corner is beside the diagonal, the stronger is its colour.
 * @param {Table} table
 */
export function drawCells(table) {
  const [first, corner, second] = table;
  const size = Math.max(...table.map(Math.abs));
  const isClear = isDiagonal(table);
  const strength = isClear ? 0 : Math.min(corner ** 2 / Math.abs(first * second), 1) ** 0.25;
  const onDiagonal = (/** @type {number} */ value) => html("span", { class: "jd-on" }, spelled(value, size));
  const inCorner = () => html("span", { class: "jd-off" }, isClear ? "0" : spelled(corner, size));
  const cells = html("div", { class: "jd-cells", style: `--strength: ${strength.toFixed(2)}` });
  cells.append(onDiagonal(first), inCorner(), inCorner(), onDiagonal(second));
  cells.toggleAttribute("data-diagonal", isClear);
  return cells;
}

/**
 * To the decimals that give the table's largest entry three digits, but never as a false zero.
 * @param {number} value
 * @param {number} size
 */
function spelled(value, size) {
  const decimals = Math.max(2 - Math.max(Math.floor(Math.log10(size)), size < 0.1 ? -1 : 0), 0);
  if (Math.abs(value) <= 1e-12 * size) return "0";
  if (Math.abs(value) < 0.001 * size && size >= 0.1) return "≈ 0";
  if (size < 1e4 && Math.abs(value) >= 10 ** -decimals) return fixed(value, decimals);
  const short = Math.abs(value) >= 0.001 && Math.abs(value) < 1 ? value.toPrecision(1) : value.toExponential(0);
  return short.replace("+", "").replace(/^-/, "−");
}

/**
 * The ellipse of a definite matrix, or the hyperbola of another. It lies along the cross when the matrix is diagonal.
 * @param {Table} table
 */
function drawConic([first, corner, second]) {
  const mean = (first + second) / 2;
  const spread = Math.hypot((first - second) / 2, corner);
  const sign = mean < 0 ? -1 : 1;
  const ratio = (Math.abs(mean) - spread) / (Math.abs(mean) + spread);
  const degrees = -Math.atan2(sign * corner, sign * (first - second) / 2) * 90 / Math.PI;
  const minor = Math.sqrt(Math.abs(ratio));
  const steps = Array.from({ length: 21 }, (_, index) => (index - 10) / 5);
  const branch = (/** @type {number} */ side) =>
    through(steps.map((t) => [side * 18 * Math.cosh(t), 18 * minor * Math.sinh(t)]));
  const shape = ratio >= 0
    ? svg("ellipse", { rx: 45, ry: Math.max(45 * minor, 1) })
    : svg("path", { d: branch(1) + branch(-1), "fill-opacity": 0 });
  const cross = svg("path", { class: "jd-conic-cross", d: "M-50 0H50M0 -50V50" });
  const turned = svg("g", { transform: `rotate(${degrees.toFixed(1)})` }, shape);
  return svg("svg", { class: "jd-conic", viewBox: "-50 -50 100 100", "aria-hidden": "true" }, cross, turned);
}

/**
 * One matrix in its curve's colour.
 * @param {Table} table
 * @param {number} index
 * @param {boolean} withConic
 */
export function drawMatrix(table, index, withConic = true) {
  const look = { class: "jd-matrix", style: `--colour: ${matrixColour(index)}`, role: "group" };
  const matrix = html("div", { ...look, "aria-label": `Matrix ${index + 1}` });
  matrix.append(html("b", { class: "jd-badge" }, `${index + 1}`), drawCells(table));
  if (withConic) matrix.append(drawConic(table));
  return matrix;
}
