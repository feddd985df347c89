// The strip along which lags, a window or a direction are dragged, by mouse, finger or keys.
import { fixed, html, matrixColour, svg, through } from "../map/markup.js";

/** @import { Table } from "../map/geometry.js" */

/**
 * What `strips.py` makes.
 * @typedef {object} Strip
 * @property {"lags" | "window" | "direction"} name  Of what is dragged.
 * @property {string} title
 * @property {string} axis
 * @property {number} end  The axis begins at 0.
 * @property {number} step  Between two stops.
 * @property {number[][]} traces  One for each source, or one for their mixture.
 * @property {number} [limit]  The traces' axis runs from −limit to limit. Waves have none, and lie within ±2.
 * @property {number} [width]  Of the window.
 * @property {number} [noise]  Its power, which lies at lag 0.
 * @property {Table[]} tables  At each stop.
 * @property {string[]} remarks
 * @property {number[][]} [histograms]  Densities from −4 to 4.
 */

/** @type {Record<string, number>} */
const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const SPOKEN = { lags: "A lag", window: "Where the window begins", direction: "The direction" };

export class StripView {
  /** @type {Strip | undefined} */
  strip;
  /** Where each handle is on the axis. @type {number[]} */
  values = [];
  /** The number of the handle in the hand. @type {number | undefined} */
  held;
  /** The one that was last moved. */
  active = 0;

  /** @param {{onMove: () => void, onRelease?: () => void}} listeners */
  constructor({ onMove, onRelease }) {
    this.onMove = onMove;
    this.title = html("figcaption");
    this.backdrop = html("div");
    this.handles = html("div");
    this.plot = html("div", { class: "jd-strip-plot" }, this.backdrop, this.handles);
    this.axis = html("small");
    this.root = html("figure", { class: "jd-strip" }, this.title, this.plot, this.axis);
    this.plot.onpointerdown = (event) => {
      if (event.button) return;
      event.preventDefault();
      const distances = this.values.map((value) => Math.abs(value - this.valueUnder(event)));
      this.held = distances.indexOf(Math.min(...distances));
      this.plot.setPointerCapture(event.pointerId);
      /** @type {HTMLElement} */ (this.handles.children[this.held]).focus({ preventScroll: true, focusVisible: false });
      if (event.pointerType !== "touch") this.follow(event); // a finger may be about to scroll
    };
    this.plot.onpointermove = this.plot.onpointerup = (event) => this.follow(event);
    this.plot.onlostpointercapture = () => {
      this.held = undefined;
      onRelease?.();
    };
  }

  /**
   * @param {Strip} strip
   * @param {number[]} marks  Where each source lies on the axis, if it does.
   */
  show(strip, marks) {
    this.strip = strip;
    const keys = [1, 2].map((source) => html("span", { class: `jd-source-${source}` }, html("i"), `source ${source}`));
    if (strip.noise) keys.push(html("span", { class: "jd-noise" }, html("i"), "noise"));
    this.title.replaceChildren(html("b", {}, strip.title), ...keys);
    this.axis.textContent = strip.axis;
    this.backdrop.replaceChildren(drawTraces(strip, marks), ...drawTicks(strip));
  }

  /** @param {number[]} values */
  put(values) {
    if (!this.strip) return;
    const { name, end, width = 0 } = this.strip;
    this.values = values;
    this.active = Math.min(this.active, values.length - 1);
    if (this.handles.children.length !== values.length) {
      this.handles.replaceChildren(...values.map((_, index) => this.makeHandle(index)));
    }
    values.forEach((value, index) => {
      const handle = this.handles.children[index];
      const place = `left: ${100 * value / end}%; width: ${100 * width / end}%`;
      handle.setAttribute("style", `${place}; --colour: ${matrixColour(index)}`);
      Object.assign(handle, { ariaLabel: SPOKEN[name], ariaValueNow: value, ariaValueMax: end - width });
      handle.replaceChildren(html("b", {}, `‹ ${value} ›`));
    });
  }

  /** @param {number} index */
  makeHandle(index) {
    const handle = html("div", { class: "jd-handle", role: "slider", tabindex: 0 });
    handle.onkeydown = (event) => {
      if (!KEY_STEPS[event.key] || !this.strip || event.altKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation();
      const step = KEY_STEPS[event.key] * this.strip.step;
      let value = this.values[index] + step;
      while (this.values.includes(value)) value += step;
      this.move(index, value);
    };
    return handle;
  }

  /** @param {PointerEvent} event */
  valueUnder({ clientX }) {
    const { left, width } = this.plot.getBoundingClientRect();
    return (clientX - left) / width * (this.strip?.end ?? 0) - (this.strip?.width ?? 0) / 2;
  }

  /** @param {PointerEvent} event */
  follow(event) {
    if (this.held !== undefined) this.move(this.held, this.valueUnder(event));
  }

  /**
   * @param {number} index
   * @param {number} aim
   */
  move(index, aim) {
    if (!this.strip) return;
    const { name, step, tables } = this.strip;
    const value = step * Math.min(Math.max(Math.round(aim / step), name === "lags" ? 1 : 0), tables.length - 1);
    if (this.values.includes(value)) return;
    this.active = index;
    this.put(this.values.with(index, value));
    this.onMove();
  }
}

/**
 * @param {Strip} strip
 * @param {number[]} marks
 */
function drawTraces({ traces, end, limit = 2, noise }, marks) {
  const lines = traces.map((trace, source) => {
    const d = through(trace.map((value, at) => [1000 * at / (trace.length - 1), -100 * value / limit]));
    return svg("path", { class: traces.length > 1 ? `jd-source-${source + 1}` : "jd-mixture", d });
  });
  const uprights = marks.map((mark, source) =>
    svg("path", { class: `jd-source-${source + 1}`, d: `M${1000 * mark / end} -100V100` })
  );
  if (noise) uprights.push(svg("path", { class: "jd-noise", d: `M0 0V${-100 * noise}` }));
  const box = { viewBox: "0 -100 1000 200", preserveAspectRatio: "none", "aria-hidden": "true" };
  return svg("svg", box, svg("path", { class: "jd-level", d: "M0 0H1000" }), ...uprights, ...lines);
}

/** @param {Strip} strip */
function drawTicks({ end, limit }) {
  const count = end % 3 ? 5 : 6;
  const along = Array.from({ length: count + 1 }, (_, tick) => {
    return html("span", { class: "jd-tick-x", style: `left: ${100 * tick / count}%` }, `${end * tick / count}`);
  });
  const up = (limit ? [limit, 0, -limit] : []).map((height, tick) =>
    html("span", { class: "jd-tick-y", style: `top: ${50 * tick}%` }, fixed(height, 0))
  );
  return [...along, ...up];
}

/**
 * How the samples are spread along one direction, under the bell of a Gaussian.
 * @param {number[]} densities
 */
export function drawHistogram(densities) {
  const bars = densities.map((density, bin) => `M${10 * bin} 0v${-100 * density}h9V0Z`).join("");
  const width = 10 * densities.length;
  const bell = Array.from({ length: 61 }, (_, at) => {
    return [width * at / 60, -100 * Math.exp(-(((at - 30) / 7.5) ** 2) / 2) / Math.sqrt(2 * Math.PI)];
  });
  const box = { viewBox: `0 -62 ${width} 62`, preserveAspectRatio: "none", "aria-hidden": "true" };
  const shapes = [svg("path", { fill: matrixColour(0), d: bars }), svg("path", { class: "jd-mixture", d: through(bell) })];
  const caption = html("figcaption", {}, "its samples, and a Gaussian");
  return html("figure", { class: "jd-histogram" }, caption, svg("svg", box, ...shapes));
}
