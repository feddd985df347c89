// What lies still on the map: the cost as contours, each matrix's curve, and the axes.
import { crossSection, shearOfCurve, turnsOfCurve, twin, wrapped } from "./geometry.js";
import { COLOURED_MATRICES, fixed, matrixColour, svg, through } from "./markup.js";

/** @import { Place, Table } from "./geometry.js" */

/**
 * @typedef {object} Ground
 * @property {Table[]} tables
 * @property {number} reach  The map shows shears from −reach to reach.
 * @property {Place | null} truth
 * @property {Place | null} [lowest]  Where the cost is least, if that is not at the truth.
 * @property {Table | null} [whitening]  A method that whitens by this table cannot leave its curve.
 * @property {boolean} [bare]  Leaves out the contours.
 * @property {string[]} [names]  Of the first curves, which alone are then coloured. Without names they are numbered.
 */

const LEVELS = 11;
const FAINT = { class: "jd-curve jd-faint", stroke: "#8a919a" };

/** Between places and pixels. */
export class Frame {
  /**
   * @param {number} width
   * @param {number} height
   * @param {number} reach
   * @param {number} em  The size of the type, in pixels.
   */
  constructor(width, height, reach, em) {
    this.reach = reach;
    this.em = em;
    this.left = 3.2 * em;
    this.top = 2;
    this.width = width - this.left - 0.9 * em;
    this.height = height - this.top - 2.6 * em;
  }

  /** @param {Place} place */
  pixels([turn, shear]) {
    const limit = 3 * this.reach; // a curve may run off to infinity
    const shown = Math.min(Math.max(shear, -limit), limit);
    return [(turn + 90) / 180 * this.width, (1 - shown / this.reach) / 2 * this.height];
  }

  /**
   * The nearest place on the map.
   * @param {number} x
   * @param {number} y
   * @returns {Place}
   */
  place(x, y) {
    const share = (/** @type {number} */ value) => Math.min(Math.max(value, 0), 1);
    return [180 * share(x / this.width) - 90, this.reach * (1 - 2 * share(y / this.height))];
  }

  /**
   * A group that has its origin at the map's top left corner, and is cut off at its edges.
   * @param {...Node} children
   */
  clipped(...children) {
    return svg("svg", { x: this.left, y: this.top, width: this.width, height: this.height }, ...children);
  }
}

/**
 * @param {Ground} ground
 * @param {Frame} frame
 */
export function drawTerrain(ground, frame) {
  const turns = sampleTurns(ground);
  const names = ground.names ?? ground.tables.slice(0, COLOURED_MATRICES).map((_, index) => `${index + 1}`);
  const curves = ground.tables.map((table, index) => {
    const look = index < names.length ? { class: "jd-curve", stroke: matrixColour(index) } : FAINT;
    return drawCurve(table, look, turns, frame);
  });
  if (ground.whitening) curves.push(drawCurve(ground.whitening, { class: "jd-whitening" }, turns, frame));
  const level = svg("path", { class: "jd-level", d: through([frame.pixels([-90, 0]), frame.pixels([90, 0])]) });
  const contours = ground.bare ? [] : drawContours(ground, turns, frame);
  const badges = drawNames(ground, names, frame);
  return [frame.clipped(...contours, level, ...curves.reverse(), ...badges), drawAxes(ground, frame)];
}

/**
 * Three to a degree, and far closer around the lowest places, where a gorge may be thinner than a pixel.
 * @param {Ground} ground
 */
function sampleTurns({ truth, lowest }) {
  const turns = Array.from({ length: 541 }, (_, index) => index / 3 - 90);
  for (const place of [truth, lowest]) {
    if (!place) continue;
    for (const [centre] of [place, twin(place)]) {
      turns.push(centre);
      for (let away = 6; away > 0.003; away /= 1.35) turns.push(wrapped(centre - away), wrapped(centre + away));
    }
  }
  return turns.sort((a, b) => a - b);
}

/**
 * Each contour holds a fixed share of the cost of the one around it. They are translucent, so they darken inwards.
 * @param {Ground} ground
 * @param {number[]} turns
 * @param {Frame} frame
 */
function drawContours({ tables, reach }, turns, frame) {
  const sections = turns.map((turn) => ({ turn, ...crossSection(tables, turn) }));
  const top = Math.max(...sections.map(({ steepness }) => steepness)) * Math.sinh(2 * reach) ** 2;
  const ratio = Math.exp((8 * reach + 2) / LEVELS); // the walls rise as e^(4 · shear), on both sides of the truth
  return Array.from({ length: LEVELS }, (_, index) => {
    const height = top / ratio ** index;
    const outlines = islands(sections, height).map((island) => `${through(island.map((at) => frame.pixels(at)))}Z`);
    return svg("path", { class: "jd-contour", d: outlines.join("") });
  });
}

/**
 * The outline of each region that lies below this height.
 * @param {({turn: number} & ReturnType<typeof crossSection>)[]} sections
 * @param {number} height
 */
function islands(sections, height) {
  /** @type {Place[][]} */
  const found = [[]];
  for (const { turn, lowest, steepness, floor } of sections) {
    const half = Math.asinh(Math.sqrt((height - floor) / steepness)) / 2;
    if (floor < height) {
      found[0].unshift([turn, lowest - half]);
      found[0].push([turn, lowest + half]);
    } else if (found[0].length) found.unshift([]);
  }
  return found.filter((outline) => outline.length);
}

/**
 * The places along a matrix's curve, from left to right. Steep parts are sampled by the shear.
 * @param {Table} table
 * @param {number[]} turns
 * @param {number} reach
 * @returns {Place[][]}
 */
export function curveOf(table, turns, reach) {
  const shears = Array.from({ length: 81 }, (_, index) => reach * 1.05 * (index / 40 - 1));
  const [first, , second] = table;
  if (Math.abs(first + second) <= 1e-9 * Math.hypot(...table)) { // without a trace, it is two upright lines
    return turnsOfCurve(table, 0).map((turn) => shears.map((shear) => [turn, shear]));
  }
  const steep = shears.flatMap((shear) => turnsOfCurve(table, shear));
  return [[...turns, ...steep].sort((a, b) => a - b).map((turn) => [turn, shearOfCurve(table, turn)])];
}

/**
 * @param {Table} table
 * @param {Record<string, string>} look
 * @param {number[]} turns
 * @param {Frame} frame
 */
function drawCurve(table, look, turns, frame) {
  const pieces = curveOf(table, turns, frame.reach).map((piece) => through(piece.map((at) => frame.pixels(at))));
  return svg("path", { ...look, d: pieces.join("") });
}

/**
 * Each coloured curve's name, in a row along the curves, so that colour is not the only clue.
 * @param {Ground} ground
 * @param {string[]} names
 * @param {Frame} frame
 */
function drawNames({ tables, reach, truth }, names, frame) {
  const stars = truth ? [truth[0], twin(truth)[0]] : [];
  const from = Math.max(-90, ...stars.filter((turn) => turn < -55).map((turn) => turn + 10)); // clear of a star
  return names.filter(Boolean).map((name, index) => {
    const table = tables[index];
    const turn = from + 180 * (index + 0.7) * 1.6 * frame.em / frame.width;
    const shear = shearOfCurve(table, turn);
    const low = -reach * (0.9 - 0.12 * index);
    const [x, y] = frame.pixels(Math.abs(shear) < 0.9 * reach ? [turn, shear] : [turnsOfCurve(table, low)[0] ?? -180, low]);
    const disc = svg("circle", { r: "0.62em", fill: matrixColour(index) });
    return svg("g", { class: "jd-number", transform: `translate(${x} ${y})` }, disc, svg("text", {}, name));
  });
}

/**
 * @param {Ground} ground
 * @param {Frame} frame
 */
function drawAxes({ reach }, frame) {
  const { width, height, em } = frame;
  const axes = svg("g", { class: "jd-axes", transform: `translate(${frame.left} ${frame.top})` });
  axes.append(svg("rect", { width, height }));
  for (const turn of [-90, -45, 0, 45, 90]) {
    axes.append(svg("text", { x: frame.pixels([turn, 0])[0], y: height + 0.8 * em }, `${fixed(turn, 0)}°`));
  }
  const step = reach > 1.9 || height < 14 * em ? 1 : 0.5;
  for (let shear = -step * Math.floor(0.95 * reach / step); shear <= 0.95 * reach; shear += step) {
    const at = { class: "jd-end", x: -0.3 * em, y: frame.pixels([0, shear])[1] };
    axes.append(svg("text", at, fixed(shear, step < 1 && shear ? 1 : 0)));
  }
  axes.append(
    svg("text", { class: "jd-title", x: width / 2, y: height + 1.9 * em }, "turn"),
    svg("text", { class: "jd-title", transform: `translate(${-2.6 * em} ${height / 2}) rotate(-90)` }, "shear"),
  );
  return axes;
}
