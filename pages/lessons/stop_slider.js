// A slider that rests at named stops, with a mark where its card turns over.
import { make } from "../common/elements.js";

/** @import { Track } from "./types.js" */

export class StopSlider {
  /**
   * @param {Track} track
   * @param {(value: string) => void} onMove at every stop on the way
   * @param {() => void} onRest on the release
   */
  constructor(track, onMove, onRest) {
    this.track = track;
    this.stops = track.stops;
    this.input = make("input", { type: "range", min: "0", ariaLabel: track.label });
    this.input.oninput = () => onMove(this.stops[this.input.valueAsNumber]);
    this.input.onchange = onRest;
    this.readout = make("b");
    const head = make("div", { title: track.help }, make("span", {}, track.label), this.readout);
    const rail = make("div", { className: "jd-rail" }, ...(track.mark ? [make("i")] : []), this.input);
    this.element = make("div", { className: "jd-slider" }, head, rail);
    this.show(track.start);
  }

  /** @param {string} value one between the stops, as a link may bring, becomes a stop of its own */
  show(value) {
    if (!this.stops.includes(value)) this.stops = withStop(this.stops, value);
    const last = this.stops.length - 1;
    this.input.max = String(last);
    this.input.value = String(this.stops.indexOf(value));
    this.input.setAttribute("aria-valuetext", stopName(this.track, value));
    this.readout.textContent = stopName(this.track, value);
    this.element.style.setProperty("--mark", String(this.stops.indexOf(this.track.mark ?? "") / last));
  }

  /** Whether the thumb is at the mark, or beyond it. */
  get reached() {
    const [start, mark] = [this.track.start, this.track.mark ?? ""].map((stop) => this.stops.indexOf(stop));
    return (this.input.valueAsNumber - mark) * (mark - start) >= 0;
  }

  /** The stops, from the thumb outwards. */
  get nearest() {
    const distance = (/** @type {string} */ stop) => Math.abs(this.stops.indexOf(stop) - this.input.valueAsNumber);
    return [...this.stops].sort((a, b) => distance(a) - distance(b));
  }
}

/**
 * @param {Track} track
 * @param {string} stop
 */
export function stopName(track, stop) {
  return stop === "none" ? track.none : stop;
}

/**
 * Stops rise or fall, after any that is a word.
 * @param {string[]} stops
 * @param {string} value
 */
function withStop(stops, value) {
  const isWord = (/** @type {string} */ stop) => Number.isNaN(Number(stop));
  const direction = Math.sign(Number(stops.at(-1)) - Number(stops.at(-2))) || 1;
  const all = [...stops, value];
  const numbers = all.filter((stop) => !isWord(stop)).sort((a, b) => direction * (Number(a) - Number(b)));
  return [...all.filter(isWord), ...numbers];
}
