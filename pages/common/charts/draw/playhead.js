// Ties a chart of curves to its clock: a mark at the sweep shown, and a pointer that chooses the sweep.
import { axesOf, curvesOf } from "../hooks/plotly.js";
import { positionOf } from "./clock.js";
import { place } from "./parts.js";
/** @import { Clock } from "./clock.js" */
/** @import { Pixel } from "./types.js" */

export class Playhead {
  /**
   * @param {HTMLElement} layer It lies above the plot, so moving the mark redraws nothing else.
   * @param {HTMLElement} plot
   * @param {Clock} clock
   */
  constructor(layer, plot, clock) {
    this.layer = layer;
    this.plot = plot;
    this.clock = clock;
    plot.addEventListener("pointermove", (event) => {
      if (event.buttons || event.pointerType === "touch") return;
      const position = this.#positionAt(event);
      clock.point(position === undefined ? undefined : clock.sweeps[position]);
    });
    plot.addEventListener("pointerleave", () => clock.point(undefined));
    plot.addEventListener("pointerdown", (event) => {
      const position = this.#positionAt(event);
      if (position !== undefined) clock.go(position);
    });
  }

  draw() {
    const axes = axesOf(this.plot);
    this.layer.hidden = !axes || this.clock.atEnd;
    if (!axes || this.layer.hidden) return;
    const sweep = this.clock.sweeps[this.clock.position];
    place(this.layer, axes.box);
    this.layer.replaceChildren();
    if (!axes.isLogX) this.#add("jd-future", { left: axes.pixelInBox(sweep, 1).left - 1 });
    for (const { x, y, colour } of curvesOf(this.plot)) {
      const reached = Math.min(sweep, x.length - 1);
      this.#add("jd-now", axes.pixelInBox(x[reached], y[reached])).style.background = colour;
    }
  }

  /**
   * @param {string} className
   * @param {Record<string, number>} pixels
   */
  #add(className, pixels) {
    const mark = Object.assign(document.createElement("i"), { className });
    place(mark, pixels);
    return this.layer.appendChild(mark);
  }

  /**
   * The clock's stop that the pointer means. An axis of seconds is logarithmic, and there the nearest point tells.
   * @param {PointerEvent} event
   */
  #positionAt(event) {
    const axes = axesOf(this.plot);
    const { left, top } = this.plot.getBoundingClientRect();
    const point = axes?.pointAt({ left: event.clientX - left, top: event.clientY - top });
    if (!axes || !point || !this.clock.sweeps.length) return undefined;
    const sweep = axes.isLogX ? this.#nearestSweep(axes, axes.pixelInBox(point.x, point.y)) : Math.round(point.x);
    return positionOf(this.clock.sweeps, sweep);
  }

  /**
   * @param {import("../hooks/plotly.js").Axes} axes
   * @param {Pixel} pointer
   */
  #nearestSweep(axes, pointer) {
    let nearest = { distance: Infinity, sweep: 0 };
    for (const { x, y } of curvesOf(this.plot)) {
      for (let sweep = 0; sweep < x.length; sweep++) {
        const { left, top } = axes.pixelInBox(x[sweep], y[sweep]);
        const distance = Math.hypot(left - pointer.left, top - pointer.top);
        if (distance < nearest.distance) nearest = { distance, sweep };
      }
    }
    return nearest.sweep;
  }
}
