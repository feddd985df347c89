// The exhibit: three screens, each with a few words and large controls. It starts again when it is left alone.
import { button } from "../common/elements.js";
import { html } from "../pictures/map/markup.js";
import { loadSquare, objection } from "./blends.js";
import { byComputer } from "./by_computer.js";
import { byHand } from "./by_hand.js";
import { heartbeats } from "./heartbeats.js";

/**
 * What `data.py` makes.
 * @typedef {object} ExhibitData
 * @property {string[]} pictures  Their addresses.
 * @property {number} side
 * @property {number} patches
 * @property {number[][][]} mixings
 * @property {import("./heartbeats.js").Hearts} hearts
 */

/**
 * What the dashboard, or an exported file, does for it.
 * @typedef {object} Host
 * @property {(blends: ImageData[], mixing: number) => Promise<import("./by_computer.js").Sweep[]>} sweeps
 * @property {boolean} takesPhotos
 * @property {string} leave  An address, if there is anywhere to go.
 * @property {string[][]} onward  The words and the address of each link at the end.
 */

const SCREENS = [byHand, byComputer, heartbeats];
const IDLE_MS = 60_000;

export class Exhibit {
  /** @type {ImageData[]} */
  ours = [];
  /** The four in use, with the visitor's own first. @type {ImageData[]} */
  pictures = [];
  number = 0;
  mixings = 0;
  idle = 0;
  words = html("h1", { "aria-live": "polite", tabindex: -1 });
  stage = html("div");
  controls = html("nav", { "aria-label": "Exhibit" });
  chooser = html("input", { type: "file", accept: "image/*", multiple: "", hidden: "" });
  root = html("div", { class: "jd-show" }, this.words, this.stage, this.controls, this.chooser);

  /**
   * @param {HTMLElement} element
   * @param {ExhibitData} data
   * @param {Host} host
   */
  constructor(element, data, host) {
    this.data = data;
    this.host = host;
    element.append(this.root);
    this.chooser.onchange = () => this.takePhotos([...this.chooser.files ?? []].slice(0, 4));
    for (const touch of ["pointerdown", "keydown", "input"]) this.root.addEventListener(touch, () => this.stayAwake());
  }

  async open() {
    this.ours = await Promise.all(this.data.pictures.map((address) => loadSquare(address, this.data.side)));
    this.restart();
  }

  stayAwake() {
    clearTimeout(this.idle);
    this.idle = setTimeout(() => this.root.isConnected && this.restart(), IDLE_MS);
  }

  /** It forgets the last visitor's photos, and the next one begins with the other two of ours. */
  restart() {
    this.pictures = this.ours;
    this.ours = [...this.ours.slice(2), ...this.ours.slice(0, 2)];
    this.show(0);
    this.stayAwake();
  }

  /** @param {number} number  From 0. */
  show(number) {
    this.number = number;
    this.stage.replaceWith(this.stage = html("div", { class: "jd-show-stage" }));
    SCREENS[number](this, this.stage);
    if (document.hasFocus()) this.words.focus({ preventScroll: true });
  }

  /**
   * @param {string} words
   * @param {string} state  For the style sheet: "found" makes the screen look like success.
   */
  say(words, state = "") {
    if (this.words.textContent !== words) this.words.textContent = words;
    this.root.dataset.state = state;
  }

  /**
   * Shows a screen's own controls, after those that lead away from it.
   * @param {HTMLElement[]} own
   */
  offer(...own) {
    const { leave, takesPhotos } = this.host;
    const fill = button("Full screen", () => this.root.requestFullscreen(), "jd-show-fill");
    const usual = [
      leave && html("a", { href: leave }, "Leave"),
      this.number ? button("Back", () => this.show(this.number - 1)) : document.fullscreenEnabled && fill,
      takesPhotos && SCREENS[this.number] !== heartbeats && button("Use my photos", () => this.chooser.click()),
    ];
    this.controls.replaceChildren(html("div", {}, ...usual.filter((each) => each instanceof Node)), html("div", {}, ...own));
  }

  next() {
    return button("Next", () => this.show(this.number + 1));
  }

  /** @param {File[]} files  Each takes the place of the oldest picture. */
  async takePhotos(files) {
    const before = this.pictures;
    let refusal = "";
    for (const file of files) {
      const address = URL.createObjectURL(file);
      const photo = await loadSquare(address, this.data.side).catch(() => undefined);
      URL.revokeObjectURL(address);
      const others = this.pictures.slice(0, 3);
      const fault = photo ? objection(photo, others) : "That file will not open as a photo. Try another.";
      if (photo && !fault) this.pictures = [photo, ...others];
      refusal ||= fault;
    }
    this.chooser.value = "";
    if (this.pictures !== before) this.show(this.number);
    this.say(refusal || "Your photos are in the mix. They never leave this device.");
  }
}
