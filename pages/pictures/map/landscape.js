// A whole landscape: the map with its paths and player, what the ring has in hand, and the sentences.
import { Clock } from "../../common/charts/draw/clock.js";
import { Player } from "../../common/charts/draw/player.js";
import { drawInHand } from "./in_hand.js";
import { MapView } from "./map.js";
import { html, svg } from "./markup.js";
import { drawCross, drawMarker, drawStar } from "./paths.js";

/** @import { Place, Square } from "./geometry.js" */
/** @import { Path } from "./paths.js" */
/** @import { Ground } from "./terrain.js" */

/**
 * What `drawing.py` makes.
 * @typedef {object} LandscapeDrawing
 * @property {Ground} ground
 * @property {Square | null} mixing
 * @property {Place} start
 * @property {Path[]} paths
 * @property {string} aboutMap
 * @property {string} aboutRuns
 * @property {string} note
 */

/**
 * @typedef {object} LandscapeOptions
 * @property {boolean} [compact]  For a lesson's card.
 * @property {(place: Place) => void} [onMove]  With it the ring is the start, and the caller brings new paths.
 * @property {() => void} [onRelease]
 */

export class Landscape {
  /** @type {LandscapeDrawing | undefined} */
  drawing;
  clock = new Clock();

  /**
   * @param {HTMLElement} element
   * @param {LandscapeOptions} options
   */
  constructor(element, { compact = false, onMove, onRelease } = {}) {
    this.map = new MapView({
      ringLabel: onMove ? "Drag the start" : "Drag me",
      onMove: (place) => {
        this.drawInHand();
        onMove?.(place);
      },
      onRelease,
    });
    this.legend = html("ul", { class: "jd-map-legend" });
    this.inHand = html("div", { class: "jd-in-hand" });
    this.aboutMap = html("b");
    this.aboutRuns = html("span");
    this.note = html("small");
    const bar = html("div", { class: "jd-bar" });
    const words = html("p", { class: "jd-map-words" }, this.aboutMap, " ", this.aboutRuns, " ", this.note);
    const layout = html("div", { class: "jd-landscape-grid" }, this.legend, this.map.root, bar, this.inHand, words);
    this.root = html("div", { class: compact ? "jd-landscape jd-compact" : "jd-landscape" }, layout);
    element.append(this.root);
    this.player = new Player(bar, this.clock);
    this.clock.subscribe(() => this.map.showPaths(this.drawing?.paths ?? [], this.clock.sweep));
  }

  /** @param {LandscapeDrawing} drawing */
  show(drawing) {
    if (drawing === this.drawing) return;
    if (!this.drawing) this.map.putRing(drawing.start);
    this.drawing = drawing;
    this.map.showGround(drawing.ground);
    const longest = Math.max(1, ...drawing.paths.map(({ places }) => places.length));
    this.clock.setSweeps(Array.from({ length: longest }, (_, sweep) => sweep));
    this.map.showPaths(drawing.paths, this.clock.sweep);
    this.legend.replaceChildren(...drawLegend(drawing));
    this.drawInHand();
    this.aboutMap.textContent = drawing.aboutMap;
    this.aboutRuns.textContent = drawing.aboutRuns;
    this.note.textContent = drawing.note;
    this.root.dataset.drawn = `${Number(this.root.dataset.drawn ?? 0) + 1}`;
  }

  /** @param {Place} place */
  putRing(place) {
    this.map.putRing(place);
    this.drawInHand();
  }

  drawInHand() {
    if (!this.drawing) return;
    this.inHand.replaceChildren(...drawInHand(this.drawing.ground.tables, this.drawing.mixing, this.map.place));
  }

  /** Draws at the size that it has now, as just before printing. */
  draw() {
    this.map.drawAll();
  }

  close() {
    this.clock.pause();
    this.player.close();
    this.map.close();
    this.root.remove();
  }
}

/**
 * @param {Node} mark
 * @param {string} name
 * @param {string} title
 */
export function legendEntry(mark, name, title = "") {
  return html("li", { title }, svg("svg", { viewBox: "-10 -10 20 20", "aria-hidden": "true" }, mark), name);
}

/** @param {LandscapeDrawing} drawing */
function drawLegend({ ground, paths }) {
  const entries = paths.map((path) => legendEntry(drawMarker(path, 6), path.label));
  if (ground.truth) entries.push(legendEntry(drawStar(8), "truth", "It is there twice: the outputs can swap."));
  if (ground.lowest) entries.push(legendEntry(drawCross(8), "lowest point"));
  const shade = svg("rect", { class: "jd-shade", x: -8, y: -8, width: 16, height: 16 });
  return [...entries, legendEntry(shade, "low cost", "The cost is the sum of the squares of the matrices' corners.")];
}
