// The time that a player shows. It knows nothing of what is drawn, so any number of views can share one.

const FIRST_SWEEPS = 8; // most happens in these, so they are played slowly
const SLOW_STEP_MS = 500;
const REST_OF_THE_RUN_MS = 3000;
const FASTEST_STEP_MS = 50;

/**
 * The place of the last of `sweeps` that is not later than `sweep`.
 * @param {number[]} sweeps
 * @param {number} sweep
 */
export function positionOf(sweeps, sweep) {
  return Math.max(sweeps.findLastIndex((each) => each <= sweep), 0);
}

export class Clock {
  /** @type {number[]} The sweeps at which it can stop. A position is a place in this list. */
  sweeps = [];
  /** @type {number | undefined} The sweep that the visitor chose. Without one, it rests at the end of any run. */
  parked;
  /** @type {number | undefined} The sweep under the pointer, which is shown in passing. */
  #pointed;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** @type {Set<() => void>} */
  #listeners = new Set();

  /** The sweep to show, or Infinity for the last. */
  get sweep() {
    return this.#pointed ?? this.parked ?? Infinity;
  }

  get position() {
    return positionOf(this.sweeps, this.sweep);
  }

  get atEnd() {
    return this.position >= this.sweeps.length - 1;
  }

  get playing() {
    return this.#timer !== undefined;
  }

  /**
   * Calls `listener` after each change. The function returned ends that.
   * @param {() => void} listener
   */
  subscribe(listener) {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** @param {number[]} sweeps */
  setSweeps(sweeps) {
    if (sweeps.join() === this.sweeps.join()) return;
    this.sweeps = sweeps;
    this.#notify();
  }

  /** @param {number | undefined} sweep */
  park(sweep) {
    this.#stopTimer();
    this.#rest(sweep);
  }

  /** @param {number} position */
  go(position) {
    this.park(this.#sweepAt(position));
  }

  toEnd() {
    this.park(undefined);
  }

  /** @param {number | undefined} sweep */
  point(sweep) {
    if (this.playing || sweep === this.#pointed) return;
    this.#pointed = sweep;
    this.#notify();
  }

  play() {
    this.playFrom(this.atEnd ? 0 : this.position + 1);
  }

  /** @param {number} position */
  playFrom(position) {
    this.#stopTimer();
    const last = this.sweeps.length - 1;
    if (position < last) {
      const delay = position < FIRST_SWEEPS ? SLOW_STEP_MS : Math.max(REST_OF_THE_RUN_MS / last, FASTEST_STEP_MS);
      this.#timer = setTimeout(() => this.playFrom(position + 1), delay);
    }
    this.#rest(this.#sweepAt(position));
  }

  pause() {
    this.#stopTimer();
    this.#notify();
  }

  /** @param {number} position */
  #sweepAt(position) {
    return position >= this.sweeps.length - 1 ? undefined : this.sweeps[Math.max(position, 0)];
  }

  /** @param {number | undefined} sweep */
  #rest(sweep) {
    this.parked = sweep;
    this.#pointed = undefined;
    this.#notify();
  }

  #stopTimer() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #notify() {
    for (const listener of this.#listeners) listener();
  }
}
