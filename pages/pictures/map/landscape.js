// A whole landscape: the map with its paths and player, what the ring has in hand, and the sentences.
import { Clock } from "../../common/charts/draw/clock.js";
import { Player } from "../../common/charts/draw/player.js";
import { savable } from "../../common/charts/draw/save.js";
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
 * @property {{title: string, place: Place} | null} answer  For typed matrices.
 * @property {Record<string, string>} hand  The start's turn and shear, as a URL spells them.
 * @property {Path[]} paths
 * @property {string} aboutMap
 * @property {string} aboutRuns
 * @property {string} note
 * @property {string} footer
 */

/**
 * @typedef {object} LandscapeOptions
 * @property {boolean} [compact]  For a lesson's card.
 * @property {(hand: Record<string, string>) => void} [onMove]  With it the ring is the start, and the caller brings new paths.
 * @property {() => void} [onRelease]
 */

export class Landscape {
  /** @type {LandscapeDrawing | undefined} */
  drawing;
  clock = new Clock();
  /** Until it has been moved, typed matrices are shown at their answer. */
  followsRing = false;

  /**
   * @param {HTMLElement} element
   * @param {LandscapeOptions} options
   */
  constructor(element, { compact = false, onMove, onRelease } = {}) {
    this.map = new MapView({
      ringLabel: onMove ? "Drag the start" : "Drag me",
      onMove: (place) => {
        this.followsRing = true;
        this.drawInHand();
        if (!onMove) return;
        this.clock.toEnd();
        const [turn, shear] = place.map((value) => String(Number(value.toFixed(6))));
        onMove({ turn, shear });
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
    if (!compact) bar.append(savable(this.root, { name: "Landscape", footer: () => this.drawing?.footer ?? "" }));
    this.player = new Player(bar, this.clock);
    this.clock.subscribe(() => this.map.showPaths(this.drawing?.paths ?? [], this.clock.sweep));
  }

  /** @param {LandscapeDrawing} drawing */
  show(drawing) {
    if (drawing === this.drawing) return;
    if (!this.drawing) this.putHand(drawing);
    if (String(drawing.ground.tables) !== String(this.drawing?.ground.tables)) this.followsRing = false;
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

  get isHeld() {
    return this.map.held;
  }

  /** @param {LandscapeDrawing} drawing */
  putHand({ hand }) {
    this.map.putRing([Number(hand.turn), Number(hand.shear)]);
    this.drawInHand();
  }

  drawInHand() {
    if (!this.drawing) return;
    const { ground, mixing, answer } = this.drawing;
    const where = answer && !this.followsRing ? answer : { title: "At the ring", place: this.map.place };
    this.inHand.replaceChildren(...drawInHand(ground.tables, mixing, where));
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

export const truthEntry = () => legendEntry(drawStar(8), "truth", "It is there twice: the outputs can swap.");

/** @param {string} name */
export function whiteningEntry(name) {
  const about = "To whiten is to make one matrix the identity. Turning keeps it so, and never leaves its curve.";
  return legendEntry(svg("path", { class: "jd-whitening", d: "M-10 0H10" }), name, about);
}

/** @param {LandscapeDrawing} drawing */
function drawLegend({ ground, paths }) {
  const entries = paths.map((path) => legendEntry(drawMarker(path, 6), path.label));
  if (ground.whitening) entries.push(whiteningEntry("whitening"));
  if (ground.truth) entries.push(truthEntry());
  if (ground.lowest) entries.push(legendEntry(drawCross(8), "lowest point"));
  const shade = svg("rect", { class: "jd-shade", x: -8, y: -8, width: 16, height: 16 });
  return [...entries, legendEntry(shade, "low cost", "The cost is the sum of the squares of the matrices' corners.")];
}
