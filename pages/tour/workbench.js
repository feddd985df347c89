// What the stops with a map share: the ring, and the outputs and tables that follow it.
import { isDiagonal, product, tableAt, unmixer } from "../pictures/map/geometry.js";
import { MapView } from "../pictures/map/map.js";
import { html } from "../pictures/map/markup.js";
import { drawMatrix } from "../pictures/map/tables.js";
import { Tracks } from "./tracks.js";

/** @import { Place, Table } from "../pictures/map/geometry.js" */
/** @import { Stage } from "./tour.js" */

export class Workbench {
  /** @type {Table[]} */
  tables = [];
  /** Each voice's own volume in each window. @type {number[][] | undefined} */
  gains;
  /** Called after each move, to write the sentence. */
  onShow = () => {};
  /** Counts animations, so that one knows when another has taken over. */
  animations = 0;

  /**
   * @param {Stage} stage
   * @param {{grabbable?: boolean, ringLabel?: string}} options
   */
  constructor(stage, { grabbable = false, ringLabel = grabbable ? "Drag me" : "" } = {}) {
    this.stage = stage;
    const onMove = (/** @type {Place} */ place) => {
      this.animations++;
      this.show(place);
    };
    this.map = new MapView({ ringLabel, onMove: grabbable ? onMove : undefined });
    this.outputs = new Tracks("Output", stage);
    this.panel = html("div", { class: "jd-bench-tables" });
    this.controls = html("div", { class: "jd-bench-controls" });
    this.status = html("p", { class: "jd-status", role: "status" });
    const parts = [this.map.root, this.controls, this.panel, this.outputs.root, this.status];
    this.root = html("div", { class: "jd-bench" }, ...parts);
    stage.onLeave(() => {
      this.animations++;
      this.map.close();
    });
  }

  /** @param {Place} place */
  show(place) {
    const V = unmixer(place);
    this.map.putRing(place);
    this.outputs.show(product(V, this.stage.data.mixing), this.gains);
    this.outputs.showAmounts(V);
    this.panel.replaceChildren(...this.tables.map((table, index) => drawMatrix(tableAt(table, place), index, false)));
    this.onShow();
  }

  /** For each table, whether it is diagonal at the ring. */
  get diagonal() {
    return this.tables.map((table) => isDiagonal(tableAt(table, this.map.place)));
  }

  /**
   * @param {string} sentence
   * @param {"plain" | "good" | "bad"} mood
   */
  say(sentence, mood = "plain") {
    if (this.status.textContent !== sentence) this.status.textContent = sentence;
    this.status.dataset.mood = mood;
  }

  /**
   * Calls `each` with the share of the time that has gone, until something else moves the ring.
   * @param {number} milliseconds
   * @param {(share: number) => void} each
   */
  async animate(milliseconds, each) {
    const mine = ++this.animations;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return each(1);
    const began = performance.now();
    for (let share = 0; share < 1; each(share)) {
      await new Promise(requestAnimationFrame);
      if (mine !== this.animations) return;
      share = Math.min((performance.now() - began) / milliseconds, 1);
    }
  }
}
