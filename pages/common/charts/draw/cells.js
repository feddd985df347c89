// A mosaic of heatmaps: its cells, which are painted here because that is quick, and the number under the pointer.
import { axesOf } from "../hooks/plotly.js";
import { deepScale, imageOf, rowsOf } from "./heat.js";
import { part, place } from "./parts.js";
/** @import { Rows } from "./heat.js" */
/** @import { Pixel, Spec } from "./types.js" */

/**
 * How jdcore/figures/heatmaps.py has laid the tiles out. A tile is 1 long, and ends where its slot does.
 * @typedef {object} Tiles
 * @property {number} n The cells along a tile's side.
 * @property {number} columns
 * @property {number} across The width of a slot.
 * @property {number} down Its height.
 * @property {string[]} titles
 * @property {string} row What a tile's rows are.
 * @property {string} column What its columns are.
 */

export class Cells {
  /** @type {Tiles | undefined} */
  tiles;
  /** @type {Rows | undefined} The numbers on show, if the chart has a heatmap on the shared scale. */
  sizes;
  /** @type {Spec | undefined} The trace that is painted here and not by Plotly. */
  painted;
  /** @type {Pixel | undefined} */
  #pointer;

  /** @param {HTMLElement} root The chart's markup. */
  constructor(root) {
    this.plot = part(root, "div", "plot");
    this.canvas = part(root, "canvas", "canvas");
    this.tip = part(root, "div", "tip");
    this.depth = part(root, "button", "depth");
    this.depth.onclick = () => deepScale.set(!deepScale.on);
    this.plot.addEventListener("pointermove", (event) => this.#point(event));
    this.plot.addEventListener("pointerdown", (event) => this.#point(event));
    this.plot.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch") this.#point(undefined); // a tap's number stays
    });
  }

  /**
   * Unpacks the heatmaps among the traces, and puts them on the scale that is switched on.
   * @param {Spec[]} traces
   */
  prepare(traces) {
    this.sizes = undefined;
    for (const trace of traces) {
      if (trace.z?.dtype === "half") trace.z = rowsOf(trace.z);
      if (!trace.meta?.deep) continue;
      this.sizes = rowsOf(trace.z);
      Object.assign(trace, { z: this.sizes, hoverinfo: "skip", hovertemplate: undefined });
      if (!deepScale.on) continue;
      const z = this.sizes.map((row) => row.map((size) => (size === null ? null : Math.log10(Math.max(size, 1e-30)))));
      Object.assign(trace, trace.meta.deep, { z });
    }
  }

  /**
   * The traces that are left for Plotly. Of a figure of nothing but tiles it draws only the axes and labels, which
   * seldom change, so a drag or a step of the clock costs a fraction of a redraw.
   * @param {Spec[]} traces
   * @param {Tiles | undefined} tiles
   */
  takeOver(traces, tiles) {
    this.tiles = tiles;
    this.painted = tiles && traces.length === 1 ? traces[0] : undefined;
    // Plotly draws a colour bar only for a trace with a cell, so it gets one outside its axes.
    return this.painted ? [{ ...this.painted, z: [[0]], x: [-2, -1], y: [-2, -1] }] : traces;
  }

  paint() {
    const { canvas, tiles, painted } = this;
    const axes = axesOf(this.plot);
    canvas.hidden = !painted;
    if (!painted || !tiles || !axes) return;
    place(canvas, axes.box);
    canvas.width = axes.box.width * devicePixelRatio;
    canvas.height = axes.box.height * devicePixelRatio;
    const pen = canvas.getContext("2d");
    if (!pen) return;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.imageSmoothingEnabled = false;
    const image = imageOf(painted);
    const { n, columns, across, down } = tiles;
    for (const index of tiles.titles.keys()) {
      const row = Math.floor(index / columns);
      const column = index % columns;
      const from = axes.pixelInBox((column + 1) * across - 1, (row + 1) * down - 1);
      const to = axes.pixelInBox((column + 1) * across, (row + 1) * down);
      const [left, top, width, height] = [from.left, from.top, to.left - from.left, to.top - from.top].map(Math.round);
      pen.drawImage(image, column * (n + 1) + 1, row * (n + 1) + 1, n, n, left, top, width, height);
    }
  }

  /** Brings the scale's button and the number under the pointer up to date. */
  annotate() {
    const { tip, depth } = this;
    depth.hidden = !this.sizes;
    depth.setAttribute("aria-pressed", String(deepScale.on));
    const pointer = this.#pointer;
    const text = pointer ? this.#describe(pointer) : "";
    tip.hidden = !text;
    if (!pointer || !text) return;
    tip.textContent = text;
    const left = Math.min(pointer.left - tip.offsetWidth / 2, this.plot.clientWidth - tip.offsetWidth);
    const above = pointer.top - tip.offsetHeight - 14;
    place(tip, { left: Math.max(left, 0), top: above >= 0 ? above : pointer.top + 20 });
  }

  /** @param {PointerEvent | undefined} event */
  #point(event) {
    const box = this.plot.getBoundingClientRect();
    this.#pointer = event && { left: event.clientX - box.left, top: event.clientY - box.top };
    this.annotate();
  }

  /** @param {Pixel} pointer */
  #describe(pointer) {
    const { tiles, sizes } = this;
    const point = axesOf(this.plot)?.pointAt(pointer);
    if (!tiles || !sizes || !point) return "";
    const row = cellAt(point.y, tiles.down, tiles.n);
    const column = cellAt(point.x, tiles.across, tiles.n);
    const size = sizes[row.inMosaic]?.[column.inMosaic];
    if (size === null || !Number.isFinite(size)) return "";
    const markup = tiles.titles[row.tile * tiles.columns + column.tile];
    const title = new DOMParser().parseFromString(markup, "text/html").body.textContent?.replace("■ ", "");
    return `${title}, ${tiles.row} ${row.number}, ${tiles.column} ${column.number}: ${sizeAsText(size)}`;
  }
}

/**
 * Along one side of a mosaic: the tile, and its cell counted from 1. Cell 0 is the gap before the tile.
 * @param {number} coordinate
 * @param {number} slot
 * @param {number} n
 */
function cellAt(coordinate, slot, n) {
  const tile = Math.floor(coordinate / slot);
  const intoTile = coordinate - ((tile + 1) * slot - 1);
  const number = Math.max(Math.floor(intoTile * n) + 1, 0);
  return { tile, number, inMosaic: tile * (n + 1) + number };
}

/** @param {number} size */
function sizeAsText(size) {
  if (size === 0) return "0";
  return size >= 0.001 ? `${Number((100 * size).toPrecision(2))} %` : size.toExponential(1);
}
