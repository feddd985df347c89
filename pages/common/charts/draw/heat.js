// A heatmap's numbers and colours, and the switch to the deep scale, which all heatmaps of a page share.
/** @import { Spec } from "./types.js" */

/** @typedef {(number | null)[][]} Rows */

class DeepScale extends EventTarget {
  on = false;

  /** @param {boolean} on */
  set(on) {
    if (on === this.on) return;
    this.on = on;
    this.dispatchEvent(new Event("change"));
  }
}

/** Colours over many powers of ten, which show the smallest cells too. */
export const deepScale = new DeepScale();

/**
 * A heatmap's z, which drawing.py and Plotly both send in base 64.
 * @param {Rows | {bdata: string, dtype: string, shape: string}} z
 * @returns {Rows}
 */
export function rowsOf(z) {
  if (Array.isArray(z)) return z;
  const text = atob(z.bdata);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const values = floatsIn(bytes.buffer, z.dtype);
  const [height, width] = z.shape.split(",").map(Number);
  return Array.from({ length: height }, (_, row) => [...values.subarray(row * width, (row + 1) * width)]);
}

/**
 * @param {ArrayBuffer} buffer
 * @param {string} dtype "f8", "f4", or "half" for the upper 16 bits of each "f4".
 */
function floatsIn(buffer, dtype) {
  if (dtype === "half") return new Float32Array(Uint32Array.from(new Uint16Array(buffer), (half) => half << 16).buffer);
  return dtype === "f4" ? new Float32Array(buffer) : new Float64Array(buffer);
}

/**
 * An image with one pixel for each of the trace's cells.
 * @param {Spec} trace
 */
export function imageOf(trace) {
  /** @type {Rows} */
  const rows = trace.z;
  const colourOf = colouring(trace);
  const pixels = new ImageData(rows[0].length, rows.length);
  rows.flat().forEach((value, place) => {
    if (value === null || !Number.isFinite(value)) return;
    pixels.data.set(colourOf(value), 4 * place);
    pixels.data[4 * place + 3] = 255;
  });
  const image = Object.assign(document.createElement("canvas"), { width: pixels.width, height: pixels.height });
  image.getContext("2d")?.putImageData(pixels, 0, 0);
  return image;
}

/**
 * A function from a value to its red, green and blue on the trace's colour scale.
 * @param {Spec} trace
 * @returns {(value: number) => number[]}
 */
function colouring({ colorscale, zmin, zmax }) {
  /** @type {[number, string][]} */
  const scale = colorscale;
  const colours = scale.map(([, hex]) => [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16)));
  const places = scale.map(([place]) => zmin + place * (zmax - zmin));
  return (value) => {
    let above = 1;
    while (above < places.length - 1 && places[above] < value) above++;
    const share = Math.min(Math.max((value - places[above - 1]) / (places[above] - places[above - 1]), 0), 1);
    return colours[above].map((channel, i) => share * channel + (1 - share) * colours[above - 1][i]);
  };
}
