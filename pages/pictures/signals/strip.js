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

const SPOKEN = { lags: "A lag", window: "Where the window begins", direction: "The direction" };

/** Each handle is drawn under an unseen slider, which takes the mouse, the finger and the keys. */
export class StripView {
  isHeld = false;
  /** The number of the handle that was last moved. */
  active = 0;
  /** @type {HTMLInputElement[]} */
  sliders = [];

  /** @param {{onMove: (values: string) => void, onRelease?: () => void}} listeners */
  constructor({ onMove, onRelease }) {
    this.title = html("figcaption");
    this.drawn = html("div");
    this.grips = html("div", { class: "jd-grips" });
    this.axis = html("small");
    const plot = html("div", { class: "jd-strip-plot" }, this.grips, this.drawn);
    this.root = html("figure", { class: "jd-strip" }, this.title, plot, this.axis);
    this.grips.oninput = ({ target }) => {
      this.active = this.sliders.findIndex((slider) => slider === target);
      onMove(this.sliders.map(({ value }) => value).join());
    };
    this.grips.onpointerdown = () => (this.isHeld = true);
    this.grips.onpointerup = this.grips.onpointercancel = () => {
      this.isHeld = false;
      onRelease?.();
    };
  }

  /**
   * @param {Strip} strip
   * @param {number[]} values  Where each handle is.
   * @param {number[]} marks  Where each source lies on the axis, if it does.
   */
  show(strip, values, marks) {
    const { name, end, step, width = 0 } = strip;
    const keys = [1, 2].map((source) => html("span", { class: `jd-source-${source}` }, html("i"), `source ${source}`));
    if (strip.noise) keys.push(html("span", { class: "jd-noise" }, html("i"), "noise"));
    this.title.replaceChildren(html("b", {}, strip.title), ...keys);
    this.axis.textContent = strip.axis;
    if (this.sliders.length !== values.length) {
      this.active = 0;
      this.sliders = values.map(() => html("input", { type: "range" }));
      this.grips.replaceChildren(...this.sliders);
    }
    const [min, max] = [name === "lags" ? 1 : 0, end - width];
    this.grips.style.inset = `0 ${50 * width / end}% 0 ${100 * (min + width / 2) / end}%`;
    const handles = values.map((value, index) => {
      Object.assign(this.sliders[index], { min, max, step, value, ariaLabel: SPOKEN[name] });
      const style = `left: ${100 * value / end}%; width: ${100 * width / end}%; --colour: ${matrixColour(index)}`;
      return html("div", { class: "jd-handle", style }, html("b", {}, `‹ ${value} ›`));
    });
    this.drawn.replaceChildren(drawTraces(strip, marks), ...drawTicks(strip), ...handles);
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
