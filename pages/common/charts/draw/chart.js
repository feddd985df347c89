// Shows a drawing in any element, and redraws it in place. It knows nothing of Streamlit or of any address.
import { prose } from "../../elements.js";
import { axesOf } from "../hooks/plotly.js";
import { Cells } from "./cells.js";
import { Clock, positionOf } from "./clock.js";
import { deepScale } from "./heat.js";
import { dressLayout, fitTitles, looksOf, scaleTrace } from "./looks.js";
import { part } from "./parts.js";
import { Player } from "./player.js";
import { Playhead } from "./playhead.js";
import { savable } from "./save.js";
import { PORTABLE_FONT } from "./trace.js";
/** @import { Drawing, Figure, Frame, Spec } from "./types.js" */

/**
 * @typedef {object} Options
 * @property {any} plotly The library, or a promise of it.
 * @property {string} [name] In a Save menu, and of a saved file.
 * @property {() => string} [footer] Under a saved picture, if the drawing has none.
 * @property {number} [scale] Of the type and the lines.
 * @property {number} [height] Of the plot, unless `--jd-chart-height` is set. Without it the chart fills its element.
 * @property {Clock} [clock] One to share with other views.
 * @property {"leads" | "follows" | "alone"} [role] One that leads is a chart of curves, with a mark at the clock's
 *   sweep. One that follows has no player.
 * @property {(customdata: unknown) => void} [onPoint] For a click on a point.
 * @property {() => void} [onDraw]
 */

const MARKUP = `
  <div data-part="plot" role="img"></div>
  <canvas data-part="canvas" hidden></canvas>
  <div data-part="playhead" hidden></div>
  <div data-part="tip" role="status" hidden></div>
  <div class="jd-bar" data-part="bar">
    <button data-part="reset" hidden>Reset zoom</button>
    <button data-part="depth" hidden title="Colours over many powers of ten, which show the smallest cells too."
      >Deep scale</button>
  </div>
  <p data-part="words" hidden>
    <span data-part="caption"></span> <small data-part="note"></small><small data-part="hint"></small>
  </p>`;
const PLOTLY_OPTIONS = { displayModeBar: false, doubleClick: false, showTips: false };
const SLIDE = { height: 500, narrowest: 760, widest: 1400, scale: 1.3 };

export class Chart {
  /** @type {Drawing | undefined} */
  drawing;
  /** @type {Figure} */
  figure = { data: [], layout: {}, frames: [] };
  /** @type {any} */
  #plotly;
  /** @type {Frame | undefined} The caller's frame, which is shown in place of the clock's. */
  #givenFrame;
  /** @type {Record<string, number[]>} The ranges that the visitor chose, by axis. */
  #zoom = {};
  /** @type {Set<string>} The legend's entries that the visitor switched off. */
  #hiddenGroups = new Set();
  /** What the last drawing was made with, so that work which would change nothing is skipped. */
  #last = { position: 0, width: 0, height: 0, looks: "", mosaic: "" };
  /** @type {Promise<unknown> | undefined} */
  #plotted;
  #closing = new AbortController();

  /**
   * @param {HTMLElement} element The chart is added to it, or takes it over if it has the class `jd-chart`.
   * @param {Options} options
   */
  constructor(element, options) {
    this.options = options;
    this.clock = options.clock ?? new Clock();
    this.root = element.matches(".jd-chart") ? element : element.appendChild(document.createElement("div"));
    this.root.classList.add("jd-chart");
    this.root.innerHTML = MARKUP;
    Object.assign(this.root, { chart: this }); // for the tests and the browser's console
    this.root.toggleAttribute("data-clickable", Boolean(options.onPoint));
    this.plot = part(this.root, "div", "plot");
    this.cells = new Cells(this.root);
    if (options.role !== "follows") {
      const nameAt = (/** @type {number} */ position) => this.frames[position]?.name ?? "";
      this.player = new Player(part(this.root, "div", "bar"), this.clock, nameAt);
    }
    if (options.role === "leads") this.playhead = new Playhead(part(this.root, "div", "playhead"), this.plot, this.clock);
    this.configure({});
    this.#listen();
    /** Settles once Plotly is there, or has failed to come. */
    this.ready = this.#use(options.plotly);
  }

  get frames() {
    return this.figure.frames;
  }

  /** @param {{scale?: number, height?: number}} changes They show at the next drawing. */
  configure(changes) {
    const { height } = Object.assign(this.options, changes);
    this.root.toggleAttribute("data-fills", height === undefined);
    if (height !== undefined) this.root.style.setProperty("--jd-own-height", `${height}px`);
  }

  /**
   * @param {Drawing} drawing
   * @param {Frame} [frame] One to show in place of the clock's.
   */
  show(drawing, frame) {
    const isNew = drawing.figure !== this.drawing?.figure;
    const looksSame = !isNew && frame === this.#givenFrame && this.#looks() === this.#last.looks;
    if (looksSame && drawing === this.drawing) return;
    this.drawing = drawing;
    this.#givenFrame = frame;
    this.plot.setAttribute("aria-label", drawing.alt);
    if (isNew) {
      const { uirevision } = this.figure.layout;
      this.figure = JSON.parse(drawing.figure);
      if (uirevision !== this.figure.layout.uirevision) this.#zoom = {};
    }
    if (looksSame) return this.#annotate();
    this.#last.position = this.#position;
    if (this.player) this.clock.setSweeps(frame ? [] : this.#sweeps);
    this.player?.update();
    this.draw();
  }

  /** Where the axes lie within `root`, in pixels. */
  axesBox() {
    return axesOf(this.plot)?.box;
  }

  draw() {
    if (!this.#plotly || !this.drawing || this.#closing.signal.aborted) return;
    this.#writeWords(); // first, since a chart that fills its element gives them room
    const { clientWidth: width, clientHeight: height } = this.plot;
    if (!width) return;
    const traces = this.cells.takeOver(this.#traces(), this.figure.layout.meta?.tiles);
    const layout = this.#layout(width, height);
    const mosaic = this.cells.painted ? JSON.stringify([traces, { ...layout, meta: null }]) : "";
    if (!mosaic || mosaic !== this.#last.mosaic) {
      const isFirst = !this.#plotted;
      this.#plotted = this.#plotly.react(this.plot, traces, layout, PLOTLY_OPTIONS);
      if (isFirst) this.#listenToPlot();
    }
    this.#last = { position: this.#position, width, height, looks: this.#looks(), mosaic };
    this.cells.paint();
    this.#markPlot();
    this.root.dataset.drawn = String(Number(this.root.dataset.drawn ?? 0) + 1);
    this.options.onDraw?.();
  }

  close() {
    this.#closing.abort();
    this.player?.close();
    this.root.remove();
    this.#plotted?.then(() => this.#plotly.purge(this.plot)); // Plotly throws if it is still finishing the plot
  }

  /** @param {any} plotly */
  async #use(plotly) {
    try {
      this.#plotly = plotly instanceof Promise ? await plotly : plotly;
    } catch (error) {
      this.plot.setAttribute("role", "alert");
      this.plot.textContent = `⚠ ${error instanceof Error ? error.message : error}`;
      return;
    }
    this.draw();
  }

  get #sweeps() {
    return this.frames.map((frame, position) => frame.sweep ?? position);
  }

  get #position() {
    return positionOf(this.#sweeps, this.clock.sweep);
  }

  /** @returns {Frame} */
  get #frame() {
    return this.#givenFrame ?? this.frames[this.#position] ?? {};
  }

  #looks() {
    return JSON.stringify(looksOf(this.root, this.options.scale ?? 1));
  }

  #traces(scale = this.options.scale ?? 1) {
    const frame = this.#frame;
    const traces = structuredClone(this.figure.data);
    frame.data?.forEach((change, i) => Object.assign(traces[frame.traces?.[i] ?? i], structuredClone(change)));
    for (const trace of traces) {
      scaleTrace(trace, scale);
      if (this.#hiddenGroups.has(trace.legendgroup)) trace.visible = "legendonly";
    }
    this.cells.prepare(traces);
    return traces;
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  #layout(width, height, looks = looksOf(this.root, this.options.scale ?? 1)) {
    /** @type {Spec} */
    const layout = structuredClone({ ...this.figure.layout, ...this.#frame.layout, width, height });
    delete layout.uirevision; // Plotly's own forgets a zoom whenever the figure brings a new range
    dressLayout(layout, looks);
    fitTitles(layout);
    for (const [name, range] of Object.entries(this.#zoom)) {
      layout[name] = { ...layout[name], range: [...range], autorange: false };
    }
    return layout;
  }

  /** Frames that hold no data only move the playhead and change the sentence. */
  #followClock() {
    const moved = this.#position !== this.#last.position && !this.#givenFrame;
    if (moved && this.frames.some((frame) => frame.data || frame.layout)) this.draw();
    else this.#annotate();
  }

  #annotate() {
    if (!this.#plotted) return;
    this.#writeWords();
    this.#markPlot();
  }

  #writeWords() {
    if (!this.drawing) return;
    const { caption, note, hint } = this.drawing;
    part(this.root, "span", "caption").replaceChildren(prose(this.#frame.says ?? caption));
    part(this.root, "small", "note").replaceChildren(prose(note));
    part(this.root, "small", "hint").textContent = note ? "" : hint;
    const words = part(this.root, "p", "words");
    words.hidden = !words.textContent?.trim();
  }

  #markPlot() {
    part(this.root, "button", "reset").hidden = !Object.keys(this.#zoom).length;
    this.playhead?.draw();
    this.cells.annotate();
  }

  #listen() {
    const { signal } = this.#closing;
    const saveButton = savable(this.root, {
      name: this.options.name ?? "Chart",
      footer: () => this.#footer(),
      draw: () => this.#drawForSlide(),
    });
    saveButton.dataset.part = "offer";
    part(this.root, "div", "bar").append(saveButton);
    part(this.root, "button", "reset").onclick = () => this.#unzoom();
    deepScale.addEventListener("change", () => this.cells.sizes && this.draw(), { signal });

    const resizing = new ResizeObserver(() => {
      if (this.#last.width !== this.plot.clientWidth || this.#last.height !== this.plot.clientHeight) this.draw();
    });
    resizing.observe(this.plot);
    signal.addEventListener("abort", () => resizing.disconnect());
    signal.addEventListener("abort", this.clock.subscribe(() => this.#followClock()));
  }

  #listenToPlot() {
    const plot = /** @type {any} */ (this.plot); // Plotly has added `on`, `data` and `layout`
    plot.on("plotly_relayout", (/** @type {Spec} */ change) => {
      for (const key of Object.keys(change)) {
        const [axis, property] = key.split(".");
        if (property?.startsWith("range")) this.#zoom[axis] = [...plot.layout[axis].range];
      }
      this.#last.mosaic = "";
      this.cells.paint();
      this.#markPlot();
    });
    plot.on("plotly_restyle", () => {
      const hidden = /** @type {Spec[]} */ (plot.data).filter((trace) => trace.visible === "legendonly");
      this.#hiddenGroups = new Set(hidden.map((trace) => trace.legendgroup).filter(Boolean));
    });
    plot.on("plotly_doubleclick", () => this.#unzoom());
    plot.on("plotly_click", (/** @type {Spec} */ { points: [{ customdata }] }) => {
      if (customdata !== undefined && customdata !== null) this.options.onPoint?.(customdata);
    });
  }

  #unzoom() {
    this.#zoom = {};
    this.draw();
  }

  #footer() {
    const settings = this.drawing?.footer || this.options.footer?.();
    const isMidway = this.frames.length > 1 && this.#frame !== this.frames.at(-1) && (this.#frame.data || this.#frame.layout);
    return [settings, isMidway && this.#frame.name].filter(Boolean).join(" · ");
  }

  /** It gets its legend even where the page draws that itself, laid out in the font that the file will be shown in. */
  async #drawForSlide() {
    const height = Math.max(this.#last.height, SLIDE.height);
    const inProportion = Math.round(height * this.#last.width / this.#last.height);
    const width = Math.min(Math.max(inProportion, SLIDE.narrowest), SLIDE.widest);
    const data = this.#traces(SLIDE.scale);
    const layout = this.#layout(width, height, { ...looksOf(this.root, SLIDE.scale), font: PORTABLE_FONT });
    if (data.some((trace) => trace.showlegend)) layout.showlegend = true;
    const markup = await this.#plotly.toImage({ data, layout }, { format: "svg", width, height, imageDataOnly: true });
    return { markup, width, height };
  }
}
