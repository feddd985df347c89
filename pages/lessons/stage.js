// What stands beside a card: one picture, or two. A phone shows one at a time, and the proof first.
import { Chart } from "../common/charts/draw/chart.js";
import { Clock } from "../common/charts/draw/clock.js";
import { savable } from "../common/charts/draw/save.js";
import { Landscape } from "../pictures/map/landscape.js";
import { Signals } from "../pictures/signals/signals.js";
import { SnapshotWindow } from "../pictures/snapshot_window.js";
import { make } from "../common/elements.js";

/** @import { Picture, CardView } from "./types.js" */

/** @typedef {{show: (drawing: any) => void, draw?: () => void, close: () => void}} View */

const PHONE = "screen and (max-width: 700px)";

export class Stage {
  clock = new Clock();
  /** @type {{view: View, legend: HTMLElement}[]} */
  shown = [];
  names = "";
  /** @type {Record<string, string>} each picture's settings in one line */
  footers = {};

  /**
   * @param {HTMLElement} element
   * @param {{plotly: any, scale?: number}} options
   */
  constructor(element, { plotly, scale = 1 }) {
    this.root = element;
    this.root.classList.add("jd-stage");
    this.options = { plotly, scale };
  }

  /** @param {CardView} cardView */
  show(cardView) {
    if (matchMedia(PHONE).matches) cardView = { ...cardView, pictures: cardView.pictures.flatMap(inParts) };
    const names = cardView.pictures.map((picture) => picture.name).join();
    if (names !== this.names) this.lay(cardView);
    this.names = names;
    cardView.pictures.forEach((picture, place) => {
      const { view, legend } = this.shown[place];
      if (legend.dataset.html !== picture.legend) legend.innerHTML = legend.dataset.html = picture.legend;
      this.footers[picture.name] = picture.drawing.footer;
      view.show(picture.drawing);
    });
  }

  /** @param {CardView} cardView */
  lay({ pictures, stacked }) {
    this.close();
    this.root.toggleAttribute("data-stacked", stacked);
    const parts = pictures.map(({ name, title, share }) => {
      const [legend, body] = [make("div"), make("div", { className: "jd-picture-body" })];
      const head = make("div", { className: "jd-picture-head" }, make("b", {}, title), legend);
      const frame = make("div", { className: "jd-picture" }, head, body);
      frame.dataset.name = name;
      frame.style.flexGrow = String(share);
      const tab = make("button", { type: "button", onclick: () => bringForward(name) }, title);
      return { name, frame, tab, legend, body };
    });
    const bringForward = (/** @type {string} */ chosen) => {
      for (const { name, frame, tab } of parts) {
        frame.toggleAttribute("data-front", name === chosen);
        tab.ariaPressed = String(name === chosen);
      }
    };
    bringForward(proofAmong(pictures));
    if (parts.length > 1) this.root.append(make("div", { className: "jd-tabs" }, ...parts.map((part) => part.tab)));
    this.root.append(...parts.map((part) => part.frame));
    this.shown = parts.map(({ body, legend }, place) => ({ view: this.viewOf(pictures[place], body), legend }));
  }

  /**
   * @param {Picture} picture
   * @param {HTMLElement} element
   * @returns {View}
   */
  viewOf({ name, title, parts }, element) {
    if (parts || name === "window" || name === "landscape") {
      const save = savable(element, { name: title, footer: () => this.footers[name] });
      element.after(make("div", { className: "jd-bar" }, save));
      if (name === "window") return new SnapshotWindow(element);
      if (name === "landscape") return new Landscape(element, { compact: true });
      return new Signals(element, { compact: true, parts });
    }
    const options = { ...this.options, name };
    if (name === "curves") return new Chart(element, { ...options, clock: this.clock, role: "leads" });
    if (name === "heatmaps") return new Chart(element, { ...options, clock: this.clock, role: "follows" });
    return new Chart(element, options);
  }

  /** In the present size and colours, at once. */
  redraw() {
    for (const { view } of this.shown) view.draw?.();
  }

  /** Before another card, so that no zoom and no place in the run carries over. */
  clear() {
    this.close();
    this.clock.toEnd();
  }

  close() {
    for (const { view } of this.shown.splice(0)) view.close();
    this.names = "";
    this.root.replaceChildren();
  }
}

/**
 * The picture of signals as one for each of its parts, so that each gets a tab.
 * @param {Picture} picture
 */
function inParts(picture) {
  const titled = (/** @type {string} */ name) => name[0].toUpperCase() + name.slice(1);
  return picture.parts?.map((name) => ({ ...picture, name, title: titled(name), parts: [name] })) ?? [picture];
}

/**
 * The name of the picture that settles the question. Of two, the first is usually the cause and the second the effect.
 * @param {Picture[]} pictures
 */
function proofAmong(pictures) {
  const names = pictures.map((picture) => picture.name);
  return ["landscape", "curves"].find((name) => names.includes(name)) ?? names[names.length - 1];
}
