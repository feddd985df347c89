// What moves on the map: each algorithm's path, and the marks above the paths.
import { twin, wrapped } from "./geometry.js";
import { svg, through } from "./markup.js";

/** @import { Place } from "./geometry.js" */
/** @import { Frame, Ground } from "./terrain.js" */

/**
 * @typedef {object} Path
 * @property {string} label
 * @property {string} colour
 * @property {string} marker  In Plotly's words, as everywhere else.
 * @property {string} dash
 * @property {Place[]} places  Before the first sweep and after each. The turn may leave the map's range.
 */

/**
 * Corners, the angle of the first, how far every second one is drawn in, and the size.
 * @type {Record<string, number[]>}
 */
const SHAPES = {
  "square": [4, 45, 1],
  "diamond": [4, 0, 1],
  "triangle-up": [3, 0, 1],
  "triangle-down": [3, 180, 1],
  "pentagon": [5, 0, 1],
  "hexagon": [6, 0, 1],
  "star": [10, 0, 0.45],
  "hexagram": [12, 0, 0.6, 1.9], // it often ends where CJDi does, and must show from under it
  "cross": [8, 0, 0.35],
  "x": [8, 45, 0.35],
};

/** Two methods may take the very same path, and then each shows through the other's gaps. @type {Record<string, string>} */
const DASHES = { dot: "0.1 7", dash: "7 7", longdash: "14 7", dashdot: "10 6 0.1 6" };

/**
 * @param {string} name
 * @param {number} radius
 */
function outline(name, radius) {
  const [corners, first, inner, scale = 1.2] = SHAPES[name] ?? [20, 0, 1, 1];
  const size = scale * radius;
  const points = Array.from({ length: corners }, (_, index) => {
    const angle = (first + 360 * index / corners) * Math.PI / 180;
    const length = index % 2 ? inner * size : size;
    return [length * Math.sin(angle), -length * Math.cos(angle)];
  });
  return `${through(points)}Z`;
}

/**
 * The algorithm's own marker, around the origin.
 * @param {Pick<Path, "colour" | "marker">} look
 * @param {number} radius
 */
export function drawMarker({ colour, marker }, radius) {
  const fill = marker.endsWith("-open") ? "var(--jd-paper)" : colour;
  return svg("path", { d: outline(marker.replace("-open", ""), radius), stroke: colour, "stroke-width": 2, fill });
}

/**
 * Where the path is at this sweep, which may lie between two.
 * @param {Path} path
 * @param {number} sweep
 * @returns {Place}
 */
export function placeAt({ places }, sweep) {
  const reached = Math.min(sweep, places.length - 1);
  const [from, to] = [places[Math.floor(reached)], places[Math.ceil(reached)]];
  const share = reached % 1;
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/**
 * @param {Path} path
 * @param {number} sweep  The path is drawn up to here.
 * @param {Frame} frame
 */
export function drawPath(path, sweep, frame) {
  const head = placeAt(path, sweep);
  const places = [...path.places.slice(0, Math.floor(Math.min(sweep, path.places.length)) + 1), head];
  const group = svg("g", { class: "jd-path", "data-method": path.label, stroke: path.colour });
  // The map's left and right edges are the same line, so a path that leaves by one comes back by the other.
  for (const shift of new Set(places.map(([turn]) => Math.round(wrapped(turn) - turn)))) {
    const points = places.map(([turn, shear]) => frame.pixels([turn + shift, shear]));
    const d = through(points);
    const dots = points.slice(0, -1).map((point) => `${through([point])}h0`).join("");
    group.append(svg("path", { d, "stroke-dasharray": DASHES[path.dash] ?? "none" }));
    group.append(svg("path", { class: "jd-dots", d: dots }));
  }
  const onMap = Math.min(Math.max(head[1], -frame.reach), frame.reach);
  group.append(at(frame.pixels([wrapped(head[0]), onMap]), "jd-head", drawMarker(path, 0.42 * frame.em)));
  return group;
}

/**
 * The truth and the lowest point, each with its twin.
 * @param {Ground} ground
 * @param {Frame} frame
 */
export function drawMarks({ truth, lowest }, frame) {
  const both = (/** @type {Place | null | undefined} */ place) => place ? [place, twin(place)] : [];
  return [
    ...both(truth).map((place) => at(frame.pixels(place), "jd-truth", drawStar(frame.em))),
    ...both(lowest).map((place) => at(frame.pixels(place), "jd-lowest", drawCross(frame.em))),
  ];
}

/** @param {number} radius */
export function drawStar(radius) {
  return svg("path", { class: "jd-star", d: outline("star", radius) });
}

/** @param {number} radius */
export function drawCross(radius) {
  const arm = 0.8 * radius;
  return svg("path", { class: "jd-cross", d: `M${-arm} 0H${arm}M0 ${-arm}V${arm}` });
}

/**
 * @param {number[]} pixels
 * @param {string} kind
 * @param {Node} mark
 */
function at([x, y], kind, mark) {
  return svg("g", { class: kind, transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` }, mark);
}
