// Lets a view follow the page's sliders without waiting for the page: in a drag, at a key, or at a click on the track.
import { shareOfTrack, sliderAt, thumbValue, watchThumb } from "./hooks/streamlit.js";
/** @import { Parameters, RouteSource } from "./route_source.js" */

/** @typedef {Record<string, string>} Settings Each as the URL spells it, by its slider's key. */

/**
 * @typedef {object} Followed
 * @property {Settings} settings Those for which the page has answered.
 * @property {Record<string, string[]>} stops Of each slider to follow, from left to right.
 * @property {Parameters} [extra] Whatever else the route needs.
 */

/**
 * @template Answer
 * @typedef {object} Preview
 * @property {Settings} settings As the thumbs stand.
 * @property {boolean} previewing Whether they are ahead of the page.
 * @property {Answer | undefined} answer The route's, for these settings, if it has come.
 * @property {boolean} waiting Whether only the page can answer, because the route has declined or is busy.
 * @property {string | undefined} failure What the route finds wrong with these settings.
 */

/** How many stops on either side of the thumb are fetched ahead. */
const REACH = { pointer: 1, keys: 2, drag: 10 };
const DWELL_MS = 80; // a pointer that only passes over fetches nothing

/**
 * @param {Settings} some
 * @param {Settings} others
 */
export function sameSettings(some, others) {
  return Object.entries(some).every(([name, value]) => others[name] === value);
}

/** @template Answer */
export class SliderPreview {
  /** @type {Followed} */
  #page = { settings: {}, stops: {} };
  /** @type {{slider: string, by: keyof typeof REACH, share?: number} | undefined} Where the visitor's hand is. */
  #hand;
  /** @type {(() => void) | undefined} Set while the thumbs count for more than the page. */
  #stopWatching;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #dwelling;
  #closing = new AbortController();

  /**
   * @param {RouteSource<Answer>} source
   * @param {(preview: Preview<Answer>) => void} show
   */
  constructor(source, show) {
    this.source = source;
    this.show = show;
    const options = { capture: true, signal: this.#closing.signal };
    document.addEventListener("pointermove", (event) => this.#hover(event), options);
    document.addEventListener("pointerdown", (event) => this.#take(event.target, "drag"), options);
    document.addEventListener("keydown", (event) => this.#take(event.target, "keys"), options);
    document.addEventListener("focusin", (event) => this.#focus(event.target), options);
    for (const type of ["pointerup", "pointercancel"]) document.addEventListener(type, () => this.#letGo(), options);
    this.#closing.signal.addEventListener("abort", source.subscribe(() => this.#stopWatching && this.#report()));
  }

  /** @param {Followed} page */
  update(page) {
    this.#page = page;
    this.#report();
    if (this.#hand) this.#fetchAhead();
  }

  close() {
    this.#closing.abort();
    this.#stopWatching?.();
    clearTimeout(this.#dwelling);
    this.source.want([]);
    delete document.body.dataset.dragging;
  }

  /** @param {EventTarget | null} target */
  #sliderAt(target) {
    return sliderAt(target, Object.keys(this.#page.stops));
  }

  /** @param {PointerEvent} event */
  #hover(event) {
    if (this.#hand?.by === "drag") return;
    const slider = this.#sliderAt(event.target);
    clearTimeout(this.#dwelling);
    if (!slider && this.#hand?.by !== "pointer") return;
    this.#dwelling = setTimeout(() => {
      this.#hand = slider ? { slider, by: "pointer", share: shareOfTrack(slider, event.clientX) } : undefined;
      this.#fetchAhead();
    }, DWELL_MS);
  }

  /** @param {EventTarget | null} target */
  #focus(target) {
    if (this.#hand?.by === "drag") return;
    const slider = this.#sliderAt(target);
    this.#hand = slider ? { slider, by: "keys" } : undefined;
    this.#fetchAhead();
  }

  /**
   * A press of the pointer or of a key, anywhere.
   * @param {EventTarget | null} target
   * @param {"drag" | "keys"} by
   */
  #take(target, by) {
    const wasHeld = this.#hand?.by === "drag";
    const slider = this.#sliderAt(target);
    clearTimeout(this.#dwelling);
    this.#stopWatching?.();
    this.#hand = slider ? { slider, by } : undefined;
    this.#stopWatching = slider ? watchThumb(slider, () => this.#moved()) : undefined;
    if (slider) return; // the thumb is about to move, and its new stop must not wait behind a guess
    this.source.want([]);
    if (wasHeld) this.#report(); // the drag was interrupted, so no answer of the page may follow
  }

  /** The preview stays until the page's own answer has come. */
  #letGo() {
    if (this.#hand?.by !== "drag") return;
    this.#hand = undefined;
    this.#fetchAhead();
  }

  #moved() {
    this.#fetchAhead(); // first, so that the server works while the view draws
    this.#report();
  }

  #thumbs() {
    const settings = { ...this.#page.settings };
    if (!this.#stopWatching) return settings;
    for (const name of Object.keys(this.#page.stops)) settings[name] = thumbValue(name) ?? settings[name];
    return settings;
  }

  #report() {
    const settings = this.#thumbs();
    const parameters = { ...settings, ...this.#page.extra };
    const previewing = !sameSettings(settings, this.#page.settings);
    const answer = this.source.peek(parameters);
    const failure = this.source.failure(parameters);
    const waiting = previewing && !answer && (answer === null || failure !== undefined || this.source.refused);
    document.body.toggleAttribute("data-dragging", previewing);
    this.show({ settings, previewing, answer: answer ?? undefined, waiting, failure });
  }

  /** The thumbs' own settings first, then the stop under the pointer, then outwards from the thumb. */
  #fetchAhead() {
    const settings = this.#thumbs();
    const list = [settings];
    if (this.#hand && !(this.source.refused && this.#hand.by !== "drag")) {
      const { slider, by, share } = this.#hand;
      const stops = withStop(this.#page.stops[slider] ?? [], this.#page.settings[slider]);
      const here = stops.indexOf(settings[slider]);
      const places = share === undefined ? [] : [Math.round(share * (stops.length - 1))];
      for (let away = 1; away <= REACH[by]; away++) places.push(here + away, here - away);
      for (const place of places) if (place in stops) list.push({ ...settings, [slider]: stops[place] });
    }
    const unknown = list.filter((each) => !sameSettings(each, this.#page.settings));
    this.source.want(unknown.map((each) => ({ ...each, ...this.#page.extra })));
  }
}

/**
 * The stops of a slider that stands at `value`, which a link may have put between the usual ones.
 * @param {string[]} stops
 * @param {string} value
 */
function withStop(stops, value) {
  if (stops.includes(value) || !Number.isFinite(Number(value))) return stops;
  const direction = Math.sign(Number(stops.at(-1)) - Number(stops.at(-2)));
  const after = stops.findIndex((stop) => direction * (Number(stop) - Number(value)) > 0);
  return stops.toSpliced(after < 0 ? stops.length : after, 0, value);
}
