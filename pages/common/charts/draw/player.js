// The controls of a clock: Play, a step each way, and a scrubber.
import { part } from "./parts.js";
/** @import { Clock } from "./clock.js" */

const MARKUP = `
  <button data-part="play">Play</button>
  <button data-part="back" aria-label="Back one step">‹</button>
  <button data-part="forward" aria-label="Forward one step">›</button>
  <input data-part="scrubber" type="range" min="0" aria-label="Position in the run">
  <span data-part="label"></span>`;

export class Player {
  /**
   * @param {HTMLElement} bar An element of class `jd-bar`. The controls go before whatever it holds.
   * @param {Clock} clock
   * @param {(position: number) => string} [nameAt] What to call each of the clock's stops.
   */
  constructor(bar, clock, nameAt = (position) => `sweep ${clock.sweeps[position]}`) {
    this.clock = clock;
    this.nameAt = nameAt;
    this.root = Object.assign(document.createElement("span"), { innerHTML: MARKUP });
    this.root.dataset.part = "controls";
    bar.prepend(this.root);
    this.button = part(this.root, "button", "play");
    this.scrubber = part(this.root, "input", "scrubber");
    this.label = part(this.root, "span", "label");

    this.button.onclick = () => (clock.playing ? clock.pause() : clock.play());
    this.scrubber.oninput = () => clock.go(this.scrubber.valueAsNumber);
    part(this.root, "button", "back").onclick = () => clock.go(clock.position - 1);
    part(this.root, "button", "forward").onclick = () => clock.go(clock.position + 1);
    this.unsubscribe = clock.subscribe(() => this.update());
    this.update();
  }

  update() {
    const { sweeps, position, playing } = this.clock;
    this.root.hidden = sweeps.length < 2;
    if (this.root.hidden) return;
    const name = this.nameAt(position);
    this.button.textContent = playing ? "Pause" : "Play";
    this.scrubber.max = String(sweeps.length - 1);
    this.scrubber.valueAsNumber = position;
    this.scrubber.setAttribute("aria-valuetext", name);
    this.label.textContent = name;
  }

  close() {
    this.unsubscribe();
    this.clock.pause();
    this.root.remove();
  }
}
