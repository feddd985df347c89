// Dresses a figure in the page's colours and type, at the size that the page asks for.
/** @import { Spec } from "./types.js" */

/** @typedef {{colour: string, background: string, font: string, scale: number}} Looks */

const TRANSPARENT = "rgba(0, 0, 0, 0)";

/**
 * What the page's CSS variables say, or else what the element inherits.
 * @param {HTMLElement} element
 * @param {number} scale
 * @returns {Looks}
 */
export function looksOf(element, scale) {
  const style = getComputedStyle(element);
  return {
    colour: style.getPropertyValue("--st-text-color") || style.color,
    background: style.getPropertyValue("--st-background-color") || backgroundBehind(element),
    font: style.getPropertyValue("--st-font") || style.fontFamily,
    scale,
  };
}

/**
 * @param {Element | null} element
 * @returns {string}
 */
export function backgroundBehind(element) {
  if (!element) return TRANSPARENT;
  const { backgroundColor } = getComputedStyle(element);
  return backgroundColor === TRANSPARENT ? backgroundBehind(element.parentElement) : backgroundColor;
}

/**
 * @param {Spec} trace
 * @param {number} scale
 */
export function scaleTrace(trace, scale) {
  if (trace.line?.width) trace.line.width *= scale * scale;
  if (typeof trace.marker?.size === "number") trace.marker.size *= scale;
}

/**
 * @param {Spec} layout One that has its width.
 * @param {Looks} looks
 */
export function dressLayout(layout, { colour, background, font, scale }) {
  const { margin } = layout;
  for (const side of ["l", "b"]) if (margin?.[side]) margin[side] *= scale; // room for larger labels
  if (margin?.t) margin.t += 25 * (scale - 1); // or Plotly hides the topmost one
  const axis = { gridcolor: "#8883", zeroline: false, linecolor: "#8888", automargin: true, title: { standoff: 6 } };
  layout.template = {
    layout: {
      font: { color: colour, family: font, size: (layout.width < 400 ? 12 : 14) * scale },
      paper_bgcolor: background,
      plot_bgcolor: background,
      xaxis: axis,
      yaxis: axis,
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger scrolls the page
    },
  };
}

/**
 * Shrinks each title of a mosaic that is wider than its tile's slot. The titles are the first annotations.
 * @param {Spec} layout A dressed one.
 */
export function fitTitles(layout) {
  const { margin, meta, width, height, yaxis } = layout;
  const pen = meta?.tiles && document.createElement("canvas").getContext("2d");
  if (!pen || !yaxis?.range) return;
  const { columns, across, titles } = meta.tiles;
  const tileByWidth = (width - margin.l - margin.r) / (columns * across);
  const tileByHeight = (height - margin.t - margin.b) / yaxis.range[0];
  const room = across * Math.min(tileByWidth, tileByHeight) - 4;
  const { family, size: usualSize } = layout.template.layout.font;
  for (const title of layout.annotations.slice(0, titles.length)) {
    const size = title.font?.size ?? usualSize;
    pen.font = `${size}px ${family}`;
    const length = pen.measureText(title.text.replace(/<[^>]*>/g, "")).width;
    if (room > 0 && length > room) title.font = { ...title.font, size: Math.floor(2 * size * room / length) / 2 };
  }
}
