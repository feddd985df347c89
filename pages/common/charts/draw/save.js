// Saves any picture as SVG or PNG, fit for a slide: on its own background, with its settings in one line.
import { download, make } from "../../elements.js";
import { backgroundBehind } from "./looks.js";
import { PORTABLE_FONT, tag, trace } from "./trace.js";
/** @import { Traced } from "./trace.js" */

/**
 * @typedef {object} Picture
 * @property {string} name In a Save menu, and of the file.
 * @property {() => string} footer Its settings, as they are now.
 * @property {() => Promise<Traced>} [draw] Without it, the picture is what the element shows.
 */

const FORMATS = ["SVG", "PNG"];
const MARGIN = 16;
const FOOTER_SIZE = 15;
const PNG_WIDTH = 2400;

/** @type {WeakMap<Element, Picture>} */
const pictures = new WeakMap();

/**
 * Makes the element a picture that can be saved. The page's Save menu lists it while it is on show.
 * @param {HTMLElement} element
 * @param {Picture} picture
 * @returns {HTMLElement} A Save button of its own, for a page without such a menu.
 */
export function savable(element, picture) {
  pictures.set(element, picture);
  element.dataset.picture = picture.name;
  const offer = make("button", { ariaExpanded: "false", title: "Save this figure as a picture." }, "Save");
  offer.onclick = () => (offer.ariaExpanded = String(offer.ariaExpanded !== "true"));
  return make("span", { className: "jd-save" }, offer, ...saveButtons(element, "Download"));
}

/** @param {Element} list It gets a row for each picture on show. */
export function listPictures(list) {
  const shown = [...document.querySelectorAll("[data-picture]")].filter((element) => element.clientWidth);
  list.replaceChildren(...shown.flatMap((element) => {
    const name = pictures.get(element)?.name ?? "";
    return [make("span", {}, name), ...saveButtons(element, name)];
  }));
}

/**
 * @param {Element} element One that is `savable`.
 * @param {string} format "SVG" or "PNG".
 */
async function save(element, format) {
  const picture = /** @type {Picture} */ (pictures.get(element));
  const slide = onSlide(await picture.draw?.() ?? trace(element), picture.footer(), element);
  const file = format === "PNG" ? await asPng(slide) : new Blob([slide], { type: "image/svg+xml" });
  download(file, `${picture.name.replace(/\W+/g, "-")}.${format}`.toLowerCase());
}

/**
 * @param {Element} element
 * @param {string} name
 */
function saveButtons(element, name) {
  return FORMATS.map((format) => make("button", { ariaLabel: `${name} as ${format}`, onclick: () => save(element, format) }, format));
}

/**
 * A whole SVG file. A long footer is set smaller, so that it stays one line.
 * @param {Traced} traced
 * @param {string} footer
 * @param {Element} element It gives the colours.
 */
function onSlide(traced, footer, element) {
  const width = Math.ceil(traced.width) + 2 * MARGIN;
  const height = Math.ceil(traced.height) + 2 * MARGIN + (footer ? 1.6 * FOOTER_SIZE : 0);
  const pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  pen.font = `${FOOTER_SIZE}px ${PORTABLE_FONT}`;
  const size = FOOTER_SIZE * Math.min(1, traced.width / pen.measureText(footer).width);
  const words = { x: MARGIN, y: height - MARGIN, "font-size": size, fill: getComputedStyle(element).color, opacity: 0.8 };
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"
    font-family="${PORTABLE_FONT}">${tag("rect", { width, height, fill: backgroundBehind(element) })}
    <g transform="translate(${MARGIN} ${MARGIN})">${traced.markup}</g>${tag("text", words, footer)}</svg>`;
}

/**
 * @param {string} slide
 * @returns {Promise<Blob>}
 */
async function asPng(slide) {
  const zoom = PNG_WIDTH / Number(slide.match(/width="(\d+)"/)?.[1]);
  const unscaled = /(?<=stroke-width:)[\d.]+(?=px[^"]*non-scaling-stroke)/g; // such lines would not grow with the rest
  const thickened = slide.replace(unscaled, (width) => String(zoom * Number(width)));
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(thickened)}` });
  await image.decode();
  const size = { width: PNG_WIDTH, height: Math.round(zoom * image.height) };
  const canvas = make("canvas", size);
  canvas.getContext("2d")?.drawImage(image, 0, 0, size.width, size.height);
  return new Promise((resolve) => canvas.toBlob((file) => resolve(/** @type {Blob} */ (file))));
}
