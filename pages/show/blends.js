// Pictures as pixels: loading them, blending them, and summing up their edges as blends.py does.
import { html } from "../pictures/map/markup.js";

const GREY = 128;
/** A photo is blank if its edges' mean square is no more than rounding to 8 bits would make it. */
const BLANK = 0.4;
/** The correlation between the edges of two photos, above which they show the same thing. */
const ALIKE = 0.4;

/** @param {number} side */
function newCanvas(side) {
  const canvas = html("canvas", { width: side, height: side, role: "img" });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
}

/**
 * The largest square in the middle of a picture.
 * @param {string} address
 * @param {number} side
 */
export async function loadSquare(address, side) {
  const image = html("img", { src: address });
  await image.decode();
  const scale = side / Math.min(image.width, image.height);
  const [width, height] = [image.width * scale, image.height * scale];
  const pen = Object.assign(newCanvas(side), { fillStyle: "white", imageSmoothingQuality: "high" });
  pen.fillRect(0, 0, side, side);
  pen.drawImage(image, (side - width) / 2, (side - height) / 2, width, height);
  return pen.getImageData(0, 0, side, side);
}

/** A canvas that shows a weighted sum of up to four pictures. */
export class Blend {
  /**
   * @param {ImageData[]} pictures
   * @param {string} label
   */
  constructor(pictures, label) {
    this.pictures = pictures;
    this.pen = newCanvas(pictures[0].width);
    this.pixels = new ImageData(pictures[0].width, pictures[0].width);
    this.pixels.data.fill(255);
    this.canvas = this.pen.canvas;
    this.canvas.ariaLabel = label;
  }

  /** @param {number[]} weights  What they lack of one is made up with grey. */
  show(weights) {
    // Whole numbers, in 65536ths, keep this within one frame without a graphics card.
    const [a, b, c = a, d = a] = this.pictures.map(({ data }) => data);
    const [wa, wb, wc = 0, wd = 0] = weights.map((weight) => Math.round(weight * 65536) | 0);
    const rest = (GREY * (65536 - wa - wb - wc - wd) + 32768) | 0;
    const { data } = this.pixels;
    const { imul } = Math;
    for (let pixel = 0; pixel < data.length; pixel += 4) {
      for (let i = pixel; i < pixel + 3; i++) {
        data[i] = (imul(wa, a[i]) + imul(wb, b[i]) + imul(wc, c[i]) + imul(wd, d[i]) + rest) >> 16;
      }
    }
    this.pen.putImageData(this.pixels, 0, 0);
    return this;
  }
}

/**
 * For each patch, the upper triangle of the summed products of the pictures' edges.
 * @param {ImageData[]} pictures
 * @param {number} patches  Across and down.
 */
export function edgeSums(pictures, patches) {
  const side = pictures[0].width / patches;
  return Array.from({ length: patches ** 2 }, (_, patch) => {
    const edges = pictures.map((each) => edgesIn(each, (patch % patches) * side, Math.floor(patch / patches) * side, side));
    return edges.flatMap((first, row) => edges.slice(row).map((second) => dot(first, second)));
  });
}

/**
 * @param {ImageData} picture
 * @param {number} left
 * @param {number} top
 * @param {number} side
 */
function edgesIn({ data, width }, left, top, side) {
  const edges = new Int16Array(6 * side * (side - 1));
  let count = 0;
  for (let y = top; y < top + side; y++) {
    for (let x = left; x < left + side; x++) {
      for (let i = 4 * (y * width + x), end = i + 3; i < end; i++) {
        if (x > left) edges[count++] = data[i] - data[i - 4];
        if (y > top) edges[count++] = data[i] - data[i - 4 * width];
      }
    }
  }
  return edges;
}

/**
 * @param {Int16Array} first
 * @param {Int16Array} second
 */
function dot(first, second) {
  let sum = 0;
  for (let i = 0; i < first.length; i++) sum += first[i] * second[i];
  return sum;
}

/**
 * Why this photo could not be taken apart from the others again, or "" if it could.
 * @param {ImageData} photo
 * @param {ImageData[]} others
 */
export function objection(photo, others) {
  const [own, ...theirs] = [photo, ...others].map((picture) => edgesIn(picture, 0, 0, picture.width));
  const energy = dot(own, own);
  if (energy < BLANK * own.length) return "That photo is almost blank. Try one with more in it.";
  const isTwin = theirs.some((other) => dot(own, other) ** 2 > ALIKE ** 2 * energy * dot(other, other));
  return isTwin ? "Two photos are too alike to take apart. Try a different one." : "";
}
