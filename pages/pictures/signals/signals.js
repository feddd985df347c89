// From signals to matrices: the clouds, a statistic to grab with its tables, their curves on the map, and the sentences.
import { savable } from "../../common/charts/draw/save.js";
import { twin } from "../map/geometry.js";
import { legendEntry, truthEntry, whiteningEntry } from "../map/landscape.js";
import { MapView } from "../map/map.js";
import { html, matrixColour } from "../map/markup.js";
import { drawMarker } from "../map/paths.js";
import { drawCells } from "../map/tables.js";
import { drawClouds, sourceDirections } from "./clouds.js";
import { drawHistogram, StripView } from "./strip.js";

/** @import { Place, Table } from "../map/geometry.js" */
/** @import { Ground } from "../map/terrain.js" */
/** @import { Clouds } from "./clouds.js" */
/** @import { Strip } from "./strip.js" */

/**
 * What `drawing.py` makes.
 * @typedef {object} SignalsDrawing
 * @property {Clouds} clouds
 * @property {Strip} strip
 * @property {Record<string, string>} hand  Where the lags, the window and the direction are, as a URL spells it.
 * @property {Ground & {whitening: Table}} ground  Its tables are those that the methods get and no handle holds.
 * @property {{label: string, crosstalk: string, colour: string, marker: string, place: Place}[]} answers
 * @property {string} told
 * @property {string} smallPrint
 * @property {string} footer
 */

/**
 * @typedef {object} SignalsOptions
 * @property {boolean} [compact]  For a lesson's card, which has its own words.
 * @property {string[]} [parts]  Any of "clouds", "statistic" and "map".
 * @property {(hand: Record<string, string>) => void} [onMove]  With it, the caller brings answers for the new lags.
 * @property {() => void} [onRelease]
 */

const PARTS = ["clouds", "statistic", "map"];
/** @type {Record<Strip["name"], (value: number) => string>} */
const CAPTIONS = { lags: (lag) => `lag ${lag}`, window: () => "the window", direction: (angle) => `cumulants at ${angle}°` };

export class Signals {
  /** @type {SignalsDrawing | undefined} */
  drawing;
  /** @type {SignalsDrawing["hand"]} */
  hand = {};

  /**
   * @param {HTMLElement} element
   * @param {SignalsOptions} options
   */
  constructor(element, { compact = false, parts = PARTS, onMove, onRelease } = {}) {
    this.isLive = Boolean(onMove);
    this.strip = new StripView({
      onMove: (values) => {
        if (this.drawing) this.putHand({ hand: { ...this.hand, [this.drawing.strip.name]: values } });
        onMove?.(this.hand);
      },
      onRelease,
    });
    this.map = new MapView();
    this.clouds = html("div", { class: "jd-clouds" });
    this.tables = html("div", { class: "jd-signal-tables" });
    this.remark = html("p", { class: "jd-remark" });
    this.legend = html("ul", { class: "jd-map-legend" });
    this.words = html("p", { class: "jd-map-words" });
    /** @type {Record<string, HTMLElement>} */
    const all = {
      clouds: this.clouds,
      statistic: html("div", { class: "jd-statistic" }, this.strip.root, this.tables, this.remark),
      map: html("div", { class: "jd-signal-map" }, this.legend, this.map.root),
    };
    const layout = html("div", { class: "jd-signals-grid" }, ...parts.map((part) => all[part]));
    this.root = html("div", { class: compact ? "jd-signals jd-compact" : "jd-signals" }, layout);
    element.append(this.root);
    if (compact) return;
    layout.append(this.words);
    const pictures = { Signals: this.root, Clouds: all.clouds, Statistic: all.statistic, Map: all.map };
    const footer = () => this.drawing?.footer ?? "";
    for (const [name, picture] of Object.entries(pictures)) savable(picture, { name, footer });
  }

  get isHeld() {
    return this.strip.isHeld;
  }

  /** @param {Pick<SignalsDrawing, "hand">} drawing */
  putHand({ hand }) {
    this.hand = hand;
    this.drawInHand();
  }

  /** @param {SignalsDrawing} drawing */
  show(drawing) {
    if (drawing === this.drawing) return;
    const { answers } = drawing;
    if (!this.isLive) this.hand = drawing.hand;
    this.drawing = drawing;
    const markers = answers.flatMap((answer) =>
      [answer.place, twin(answer.place)].map((place) => ({ ...answer, dash: "solid", places: [place] }))
    );
    this.map.showPaths(markers, Infinity);
    this.legend.replaceChildren(
      ...answers.map((answer) => legendEntry(drawMarker(answer, 6), `${answer.label}: ${answer.crosstalk}`, "Crosstalk")),
      whiteningEntry("lag 0: whitened"),
      truthEntry(),
    );
    this.words.replaceChildren(html("b", {}, drawing.told), " ", drawing.smallPrint);
    this.drawInHand();
    this.root.dataset.drawn = `${Number(this.root.dataset.drawn ?? 0) + 1}`;
  }

  /** All that follows a handle, from the tables that came with the drawing. */
  drawInHand() {
    if (!this.drawing) return;
    const { clouds, strip, ground, hand } = this.drawing;
    const values = this.hand[strip.name].split(",").map(Number);
    const stops = values.map((value) => Math.round(value / strip.step));
    const tables = stops.map((stop) => strip.tables[stop]);
    const isAngle = strip.name === "direction";
    this.strip.show(strip, values, isAngle ? sourceDirections(clouds.whitener, clouds.mixing) : []);
    this.root.dataset.dragged = strip.name;
    this.clouds.replaceChildren(...drawClouds(clouds, isAngle ? values[0] : undefined));
    const names = values.map((value) => strip.name === "lags" ? `${value}` : "");
    this.map.showGround({ ...ground, tables: [...tables, ...ground.tables], names, bare: true });
    this.tables.replaceChildren(
      drawTable(ground.whitening, "lag 0", "var(--jd-rule)"),
      ...tables.map((table, index) => drawTable(table, CAPTIONS[strip.name](values[index]), matrixColour(index))),
      ...strip.histograms ? [drawHistogram(strip.histograms[stops[0]])] : [],
    );
    const caveat = this.isLive || this.hand.lags === hand.lags ? "" : ` The markers stay at lags = ${hand.lags}.`;
    this.remark.textContent = strip.remarks[stops[this.strip.active]] + caveat;
  }

  /** Draws at the size that it has now, as just before printing. */
  draw() {
    this.map.drawAll();
  }

  close() {
    this.map.close();
    this.root.remove();
  }
}

/**
 * @param {Table} table
 * @param {string} caption
 * @param {string} colour
 */
function drawTable(table, caption, colour) {
  return html("figure", { style: `--colour: ${colour}` }, html("figcaption", {}, caption), drawCells(table));
}
