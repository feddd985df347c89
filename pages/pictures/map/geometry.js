// The closed formulas of the map. jdcore/landscape.py explains them; no algorithm runs here.

/** @typedef {[turn: number, shear: number]} Place  The turn is in degrees. */
/** @typedef {[first: number, corner: number, second: number]} Table  A symmetric 2×2 matrix. */
/** @typedef {[[number, number], [number, number]]} Square */

const RADIANS = Math.PI / 180;

/** @param {number} turn */
export function wrapped(turn) {
  return turn - 180 * Math.round(turn / 180);
}

/**
 * The place with the same two outputs in the other order.
 * @param {Place} place
 * @returns {Place}
 */
export function twin([turn, shear]) {
  return [wrapped(turn + 90), -shear];
}

/**
 * @param {Square} left
 * @param {Square} right
 * @returns {Square}
 */
export function product([[a, b], [c, d]], [[e, f], [g, h]]) {
  return [[a * e + b * g, a * f + b * h], [c * e + d * g, c * f + d * h]];
}

/**
 * V: first the turn, then the shear.
 * @param {Place} place
 */
export function unmixer([turn, shear]) {
  const cos = Math.cos(turn * RADIANS);
  const sin = Math.sin(turn * RADIANS);
  const cosh = Math.cosh(shear);
  const sinh = Math.sinh(shear);
  return product([[cosh, sinh], [sinh, cosh]], [[cos, sin], [-sin, cos]]);
}

/**
 * V M Vᵀ.
 * @param {Table} table
 * @param {Place} place
 * @returns {Table}
 */
export function tableAt([first, corner, second], place) {
  const [[a, b], [c, d]] = unmixer(place);
  const [top, bottom] = product(product([[a, b], [c, d]], [[first, corner], [corner, second]]), [[a, c], [b, d]]);
  return [top[0], top[1], bottom[1]];
}

/**
 * Whether the corners are too small to show beside the diagonal.
 * @param {Table} table
 */
export function isDiagonal([first, corner, second]) {
  return Math.abs(corner) < 0.002 * Math.sqrt(Math.abs(first * second)) + 1e-6 * Math.hypot(first, second);
}

/** @param {number} share  Of an output's power, what one source gives. */
export function isPure(share) {
  return Math.max(share, 1 - share) >= 0.99;
}

/**
 * After this turn, a shear y leaves mean · sinh 2y + corner · cosh 2y off the diagonal.
 * @param {Table} table
 * @param {number} turn
 */
function turned([first, corner, second], turn) {
  const angle = 2 * turn * RADIANS;
  return { mean: (first + second) / 2, corner: corner * Math.cos(angle) - (first - second) / 2 * Math.sin(angle) };
}

/**
 * The shear at which the matrix is diagonal after this turn. It is infinite where there is none.
 * @param {Table} table
 * @param {number} turn
 */
export function shearOfCurve(table, turn) {
  const { mean, corner } = turned(table, turn);
  return Math.atanh(Math.min(Math.max(-corner / mean, -1), 1)) / 2;
}

/**
 * The turns at which the matrix is diagonal for this shear: two, or none.
 * @param {Table} table
 * @param {number} shear
 */
export function turnsOfCurve([first, corner, second], shear) {
  const halfGap = (first - second) / 2;
  const sine = (first + second) / 2 * Math.tanh(2 * shear) / Math.hypot(halfGap, corner);
  if (!(Math.abs(sine) <= 1)) return [];
  const phase = Math.atan2(corner, halfGap);
  return [Math.asin(sine), Math.PI - Math.asin(sine)].map((angle) => wrapped((phase + angle) / 2 / RADIANS));
}

/**
 * The cost along one turn is floor + steepness · sinh²(2 (shear − lowest)).
 * @param {Table[]} tables
 * @param {number} turn
 */
export function crossSection(tables, turn) {
  const terms = tables.map((table) => turned(table, turn));
  let rising = Number.MIN_VALUE;
  let falling = Number.MIN_VALUE;
  for (const { mean, corner } of terms) {
    rising += (mean + corner) ** 2;
    falling += (mean - corner) ** 2;
  }
  const lowest = (Math.log(falling) - Math.log(rising)) / 8;
  const steepness = Math.sqrt(rising) * Math.sqrt(falling);
  const floor = terms.reduce((sum, { mean, corner }) => sum + corner ** 2 - mean ** 2, steepness) / 2;
  return { lowest, steepness, floor: Math.max(floor, 0) };
}
