// Traces what an element shows into plain SVG, which slide programs can open: boxes, words, drawings and canvases.

/** @typedef {{markup: string, width: number, height: number}} Traced SVG elements, and the room that they take. */

/** A saved picture cannot bring the page's font along, and these have the same widths everywhere. */
export const PORTABLE_FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif";
const LEFT_OUT = ".jd-bar, .jd-save, .jd-unsaved, input, select, textarea";
const TYPE = ["font-size", "font-weight", "font-style"];
const PAINT = ["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "stroke-dasharray", "stroke-linecap"];
const PLACING = ["stroke-linejoin", "opacity", "display", "visibility", "vector-effect", "paint-order"];
const SVG_STYLES = [...PAINT, ...PLACING, ...TYPE, "text-anchor", "dominant-baseline"];

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
export function tag(name, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.textContent = text;
  return new XMLSerializer().serializeToString(made);
}

/**
 * Controls are left out, and so is whatever has the class `jd-unsaved`.
 * @param {Element} element
 * @returns {Traced}
 */
export function trace(element) {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { markup: `<g transform="translate(${-left} ${-top})">${traceElement(element)}</g>`, width, height };
}

/**
 * @param {Element} element
 * @returns {string}
 */
function traceElement(element) {
  const style = getComputedStyle(element);
  if (element.matches(LEFT_OUT) || style.display === "none" || style.visibility === "hidden") return "";
  const { x, y, width, height } = element.getBoundingClientRect();
  const box = { x, y, width, height };
  if (element instanceof SVGSVGElement) return traceDrawing(element, box);
  if (element instanceof HTMLCanvasElement) {
    const imageStyle = `image-rendering: ${style.imageRendering}`;
    return tag("image", { ...box, href: element.toDataURL(), preserveAspectRatio: "none", style: imageStyle });
  }
  const inner = [...element.childNodes].map((node) => {
    if (node instanceof Text) return traceWords(node, style);
    return node instanceof Element ? traceElement(node) : "";
  });
  return `<g opacity="${style.opacity}">${traceBox(style, box)}${inner.join("")}</g>`;
}

/**
 * @param {CSSStyleDeclaration} style
 * @param {Record<string, number>} box
 */
function traceBox(style, box) {
  const border = style.borderTopWidth === style.borderLeftWidth ? parseFloat(style.borderTopWidth) : 0;
  if (!border && style.backgroundColor === "rgba(0, 0, 0, 0)") return "";
  const rx = Math.min(parseFloat(style.borderTopLeftRadius), box.height / 2);
  return tag("rect", { ...box, rx, fill: style.backgroundColor, stroke: style.borderTopColor, "stroke-width": border });
}

/**
 * Each line of the text, as long as it is on the page.
 * @param {Text} node
 * @param {CSSStyleDeclaration} style
 */
function traceWords(node, style) {
  /** @type {{start: number, end: number, box: DOMRect}[]} */
  const lines = [];
  const range = document.createRange();
  const boxOf = (/** @type {number} */ start, /** @type {number} */ end) => {
    range.setStart(node, start);
    range.setEnd(node, end);
    return range.getBoundingClientRect();
  };
  for (const { index, 0: word } of node.data.matchAll(/[^\s-]+-?|-/g)) {
    const [end, line] = [index + word.length, lines.at(-1)];
    const box = boxOf(index, end);
    if (line && Math.abs(line.box.top - box.top) < 2) Object.assign(line, { end, box: boxOf(line.start, end) });
    else if (box.width) lines.push({ start: index, end, box });
  }
  const type = { fill: style.color, ...Object.fromEntries(TYPE.map((name) => [name, style.getPropertyValue(name)])) };
  return lines.map(({ start, end, box }) => {
    const baseline = box.y + box.height / 2 + 0.32 * parseFloat(style.fontSize);
    const place = { x: box.x, y: baseline, textLength: box.width, lengthAdjust: "spacingAndGlyphs" };
    return tag("text", { ...place, ...type }, node.data.slice(start, end));
  }).join("");
}

/**
 * A copy that carries the styles which the page's sheets gave it.
 * @param {SVGSVGElement} drawing
 * @param {Record<string, number>} box
 */
function traceDrawing(drawing, box) {
  const copy = /** @type {SVGSVGElement} */ (drawing.cloneNode(true));
  const copies = [copy, ...copy.querySelectorAll("*")];
  [drawing, ...drawing.querySelectorAll("*")].forEach((original, index) => {
    const style = getComputedStyle(original);
    const names = index ? SVG_STYLES : ["overflow", "opacity"];
    copies[index].setAttribute("style", names.map((name) => `${name}:${style.getPropertyValue(name)}`).join(";"));
    if (original.matches(LEFT_OUT)) copies[index].remove();
  });
  for (const [name, value] of Object.entries(box)) copy.setAttribute(name, String(value));
  return new XMLSerializer().serializeToString(copy);
}
