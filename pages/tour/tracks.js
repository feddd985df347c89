// Two recordings or two outputs: each a wave, coloured by who is in it, with a button that plays it.
import { isPure } from "../pictures/map/geometry.js";
import { describe } from "../pictures/map/in_hand.js";
import { fixed, html, matrixColour, svg, through } from "../pictures/map/markup.js";

/** @import { Square } from "../pictures/map/geometry.js" */
/** @import { Blend } from "./sound.js" */
/** @import { Stage } from "./tour.js" */

export const VOICES = ["recipe", "train"];

class Track {
  /** @type {Blend} */
  blend = { amounts: [1, 0] };
  /** Of its power, what the recipe gives. */
  share = 1;

  /**
   * @param {string} name
   * @param {Stage} stage
   */
  constructor(name, stage) {
    this.name = name;
    this.stage = stage;
    this.button = html("button", { class: "jd-play jd-unsaved", "aria-label": `Play ${name}`, "aria-pressed": "false" });
    this.button.onclick = () => stage.sound.toggle(this).catch(() => this.about.replaceChildren("No sound here."));
    this.formula = html("span", { class: "jd-amounts" });
    this.about = html("span", { class: "jd-about" });
    this.shapes = VOICES.map((voice) => svg("path", { class: `jd-${voice}` }));
    this.playhead = html("i", { class: "jd-playhead", hidden: "" });
    const box = { viewBox: "0 -100 1000 200", preserveAspectRatio: "none", "aria-hidden": "true" };
    this.wave = html("div", { class: "jd-wave" }, svg("svg", box, ...this.shapes.toReversed()), this.playhead);
    const head = html("div", { class: "jd-track-head" }, html("b", {}, name), this.formula, this.about);
    this.root = html("div", { class: "jd-track" }, head, this.button, this.wave);
  }

  /** @param {Blend} blend */
  show(blend) {
    this.blend = blend;
    const parts = this.stage.data.levels.map((levels, voice) => {
      const gains = blend.gains?.[voice] ?? [1];
      const gainAt = (/** @type {number} */ bar) => gains[Math.floor(bar / levels.length * gains.length)];
      return levels.map((level, bar) => Math.abs(blend.amounts[voice]) * level * gainAt(bar));
    });
    const [recipe, train] = parts;
    const both = recipe.map((level, bar) => level + train[bar]);
    const scale = 97 / Math.max(...both);
    [recipe, both].forEach((levels, layer) => {
      const upper = levels.map((level, bar) => [1000 * bar / (levels.length - 1), -scale * level]);
      this.shapes[layer].setAttribute("d", `${through([...upper, ...upper.map(([x, y]) => [x, -y]).reverse()])}Z`);
    });
    const [first, second] = parts.map((levels) => levels.reduce((sum, level) => sum + level ** 2, 0));
    this.share = first / (first + second);
    this.about.textContent = describe(this.share, VOICES);
    this.root.toggleAttribute("data-pure", isPure(this.share));
  }

  showProgress() {
    const { sound } = this.stage;
    const isPlaying = sound.playing && sound.source === this;
    this.button.setAttribute("aria-pressed", String(isPlaying));
    this.playhead.hidden = !isPlaying;
    this.playhead.style.left = `${100 * sound.progress}%`;
  }
}

export class Tracks {
  /**
   * @param {"Microphone" | "Output"} kind
   * @param {Stage} stage
   */
  constructor(kind, stage) {
    this.stage = stage;
    this.tracks = [1, 2].map((number) => new Track(`${kind} ${number}`, stage));
    this.root = html("div", { class: "jd-tracks" }, ...this.tracks.map((track) => track.root));
    stage.tracks.push(...this.tracks);
  }

  /**
   * @param {Square} amounts  For each track, how much it has of each voice.
   * @param {number[][]} [gains]
   */
  show(amounts, gains) {
    this.tracks.forEach((track, row) => track.show({ amounts: amounts[row], gains }));
  }

  /**
   * Says how each output is made from the microphones.
   * @param {Square} V
   */
  showAmounts(V) {
    this.tracks.forEach((track, row) => {
      const scale = V[row].reduce((larger, entry) => Math.abs(entry) > Math.abs(larger) ? entry : larger);
      const terms = V[row].map((entry, microphone) => ({ amount: entry / scale, name: `mic ${microphone + 1}` }));
      const [whole, part] = terms.sort((a, b) => b.amount - a.amount);
      const sign = part.amount < 0 ? "−" : "+";
      track.formula.textContent = `= ${whole.name} ${sign} ${fixed(Math.abs(part.amount), 2)} × ${part.name}`;
    });
  }

  /**
   * Frames the windows that the first tables come from.
   * @param {number} count
   */
  markWindows(count) {
    const { windows, windowCount } = this.stage.data;
    for (const track of this.tracks) {
      windows.slice(0, count).forEach((window, index) => {
        const place = `left: ${100 * window / windowCount}%; width: ${100 / windowCount}%`;
        track.wave.append(html("i", { class: "jd-frame", style: `${place}; --colour: ${matrixColour(index)}` }));
      });
    }
  }

  /** In the worse output, the share of the voice that should not be there. */
  get crosstalk() {
    const [first, second] = this.tracks.map((track) => track.share);
    return Math.min(Math.max(1 - first, second), Math.max(first, 1 - second));
  }

  get areApart() {
    return this.crosstalk < 0.5 && isPure(this.crosstalk);
  }
}

export function voiceKey() {
  const keys = VOICES.map((voice) => html("span", { class: `jd-${voice}` }, html("i"), `the ${voice}`));
  return html("p", { class: "jd-voices" }, ...keys);
}
