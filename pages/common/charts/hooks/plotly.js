// All that leans on Plotly's internals. After an upgrade, tests/browser/test_hooks.py names whatever has gone.
/** @import { Pixel } from "../draw/types.js" */

/**
 * The first pair of axes of a plot. Pixels count from the plot's top left corner.
 * @typedef {object} Axes
 * @property {{left: number, top: number, width: number, height: number}} box
 * @property {boolean} isLogX
 * @property {(x: number, y: number) => Pixel} pixelInBox A point's distance from the box's top left corner.
 * @property {(pixel: Pixel) => {x: number, y: number} | undefined} pointAt Undefined outside the box.
 */

/** @param {HTMLElement} plot */
const internals = (plot) => /** @type {any} */ (plot);

/**
 * @param {HTMLElement} plot
 * @returns {Axes | undefined} Undefined until it is drawn, and for a figure without such axes.
 */
export function axesOf(plot) {
  const { xaxis, yaxis } = internals(plot)._fullLayout ?? {};
  if (!xaxis || !yaxis) return undefined;
  const box = { left: xaxis._offset, top: yaxis._offset, width: xaxis._length, height: yaxis._length };
  return {
    box,
    isLogX: xaxis.type === "log",
    pixelInBox: (x, y) => ({ left: xaxis.d2p(x), top: yaxis.d2p(y) }),
    pointAt(pixel) {
      const across = pixel.left - box.left;
      const down = pixel.top - box.top;
      if (across < 0 || across > box.width || down < 0 || down > box.height) return undefined;
      return { x: xaxis.p2d(across), y: yaxis.p2d(down) };
    },
  };
}

/**
 * The visible curves that have a place in the legend, with their numbers unpacked.
 * @param {HTMLElement} plot
 * @returns {{x: ArrayLike<number>, y: ArrayLike<number>, colour: string}[]}
 */
export function curvesOf(plot) {
  /** @type {any[]} */
  const traces = internals(plot)._fullData ?? [];
  return traces
    .filter((trace) => trace.visible === true && trace._input.showlegend)
    .map(({ x, y, line }) => ({ x, y, colour: line?.color }));
}

/**
 * The names of the internals that a drawn plot of curves lacks.
 * @param {HTMLElement} plot
 */
export function missingHooks(plot) {
  const paths = [
    ...["_offset", "_length", "type", "d2p", "p2d"].map((name) => `_fullLayout.xaxis.${name}`),
    ...["_input", "visible", "x.length", "line.color"].map((name) => `_fullData.0.${name}`),
  ];
  const isMissing = (/** @type {string} */ path) =>
    path.split(".").reduce((owner, name) => owner?.[name], internals(plot)) === undefined;
  const missing = paths.filter(isMissing);
  if (!plot.querySelector(".nsewdrag")) missing.push(".nsewdrag"); // chart.css gives it a cursor
  return missing;
}
