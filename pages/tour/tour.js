// The tour: one screen a stop, turned by buttons, the arrow keys or a clicker. It needs no server.
import { savable } from "../common/charts/draw/save.js";
import { html } from "../pictures/map/markup.js";
import { apart, mixed, slidingWindow } from "./listening_stops.js";
import { alike, oneTable, race, twoTables } from "./map_stops.js";
import { Sound } from "./sound.js";

/** @import { Place, Square, Table } from "../pictures/map/geometry.js" */
/** @import { Path } from "../pictures/map/paths.js" */

/**
 * What `data.py` makes, and the sound's address.
 * @typedef {object} TourData
 * @property {{name: string, title: string, idea: string, task: string}[]} stops
 * @property {[title: string, address: string, about: string][]} onward  Without an address, it is only named.
 * @property {string} sound
 * @property {Square} mixing
 * @property {number[][]} levels  Each voice's loudness, bar by bar.
 * @property {number} windowCount  How many windows fit side by side.
 * @property {number[]} windows  The two of them that the tables come from.
 * @property {Table[]} sliding  The microphones' table for each place of the window.
 * @property {Table[]} tables
 * @property {number} reach
 * @property {Place} truth
 * @property {Place} start
 * @property {Place} crossing
 * @property {(Path & {ending: string})[]} race
 * @property {{gains: number[][], loudness: number[][], tables: Table[], answer: Place}[]} alike
 */

/**
 * What a stop is drawn with.
 * @typedef {object} Stage
 * @property {TourData} data
 * @property {Sound} sound
 * @property {{showProgress: () => void}[]} tracks
 * @property {{place?: Place}} memory  What one stop hands on to the next.
 * @property {(action: () => void) => void} onLeave
 */

/** @type {Record<string, (stage: Stage) => HTMLElement>} */
const PICTURES = { mixed, apart, window: slidingWindow, oneTable, twoTables, race, alike, onward };
/** A clicker sends Page Down and Page Up. @type {Record<string, number>} */
const KEY_STEPS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1 };
const TAKES_ARROWS = 'input, textarea, [role="application"], [role="menu"]';

export class Tour {
  number = 0;
  /** @type {(() => void)[]} */
  onLeaving = [];
  listening = new AbortController();

  /**
   * @param {HTMLElement} element
   * @param {TourData} data
   * @param {{onStop: (number: number) => void}} host
   */
  constructor(element, data, { onStop }) {
    const sound = new Sound(data.sound);
    /** @type {Stage} */
    this.stage = { data, sound, tracks: [], memory: {}, onLeave: (action) => this.onLeaving.push(action) };
    sound.onProgress = () => this.stage.tracks.forEach((track) => track.showProgress());
    this.onStop = onStop;

    this.title = html("h1");
    this.numbers = data.stops.map(({ title }, index) => {
      const button = html("button", { title, "aria-label": `Stop ${index + 1}` }, `${index + 1}`);
      button.onclick = () => this.turnTo(index + 1);
      return button;
    });
    this.back = html("button", {}, "Back");
    this.next = html("button", { class: "jd-next" }, "Next");
    this.back.onclick = () => this.turnTo(this.number - 1);
    this.next.onclick = () => this.turnTo(this.number + 1);
    this.words = html("div", { class: "jd-tour-words", "aria-live": "polite" });
    this.picture = html("div", { class: "jd-tour-picture" });
    const stops = html("nav", { "aria-label": "Stops" }, ...this.numbers, this.back, this.next);
    const footer = () => `The jdcore tour, stop ${this.number}. ${this.title.textContent}.`;
    const save = savable(this.picture, { name: "Tour", footer });
    const head = html("div", { class: "jd-tour-head" }, this.title, save, stops);
    this.root = html("div", { class: "jd-tour" }, head, this.words, this.picture, sound.element);
    element.append(this.root);
    document.addEventListener("keydown", (event) => this.press(event), { capture: true, signal: this.listening.signal });
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const step = KEY_STEPS[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (event.key.startsWith("Arrow") && event.target instanceof Element && event.target.closest(TAKES_ARROWS)) return;
    event.preventDefault();
    this.turnTo(this.number + step);
  }

  /** @param {number} number */
  turnTo(number) {
    if (number === this.number || !this.stage.data.stops[number - 1]) return;
    this.show(number);
    this.onStop(number);
  }

  /** @param {number} number  From 1. Any that is not a stop's means the first. */
  show(number) {
    const { stops } = this.stage.data;
    if (!stops[number - 1]) number = 1;
    if (number === this.number) return;
    this.leave();
    this.number = number;
    const { name, title, idea, task } = stops[number - 1];
    const pieces = idea.split("*").map((piece, index) => index % 2 ? html("b", {}, piece) : piece);
    this.title.textContent = title;
    this.words.replaceChildren(html("p", {}, ...pieces), html("p", { class: "jd-do" }, task));
    this.picture.replaceChildren(PICTURES[name](this.stage));
    this.numbers.forEach((button, index) => button.setAttribute("aria-current", String(index + 1 === number)));
    this.back.ariaDisabled = String(number === 1);
    this.next.ariaDisabled = String(number === stops.length);
    this.root.dataset.stop = String(number);
  }

  leave() {
    this.stage.sound.stop();
    this.stage.tracks = [];
    for (const action of this.onLeaving.splice(0)) action();
  }

  close() {
    this.leave();
    this.stage.sound.close();
    this.listening.abort();
  }
}

/** @param {Stage} stage */
function onward({ data }) {
  const cards = data.onward.map(([title, href, about]) =>
    html("li", {}, href ? html("a", { href }, title) : html("b", {}, title), html("p", {}, about))
  );
  return html("ul", { class: "jd-onward" }, ...cards);
}
