// The landscape on the dashboard: its drawings come from the page, or from the route while something is held.
import { RouteSource } from "../common/charts/route_source.js";
import { SliderPreview } from "../common/charts/slider_preview.js";
import { Landscape } from "../pictures/map/landscape.js";

/** @import { Mounted } from "../common/mount.js" */
/** @import { Place } from "../pictures/map/geometry.js" */
/** @import { LandscapeDrawing } from "../pictures/map/landscape.js" */

/**
 * @typedef {object} Page  What the page's last run sent.
 * @property {LandscapeDrawing} drawing
 * @property {Record<string, string>} settings
 * @property {Record<string, string[]>} stops
 * @property {string} matrices
 */

const KEYS_REST_MS = 400; // several presses of a key make one step of the browser's history

class LiveLandscape {
  /** @type {Page | undefined} */
  page;
  /** The start that the hand has chosen, until the page has it too. @type {Place | undefined} */
  start;
  /** Starts that were asked for and not yet shown, the oldest first. @type {Record<string, string>[]} */
  asked = [];
  /** @type {(name: string, value: unknown) => void} */
  send = () => {};
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  sending;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.view = new Landscape(element, { onMove: (place) => this.move(place), onRelease: () => this.release(false) });
    this.starts = new RouteSource("api/landscape");
    this.starts.subscribe(() => this.showNewestStart());
    this.stops = new RouteSource("api/landscape");
    this.sliders = new SliderPreview(this.stops, ({ previewing, answer, waiting }) => {
      this.view.root.toggleAttribute("data-waiting", waiting);
      if (previewing && answer) this.view.show(/** @type {LandscapeDrawing} */ (answer));
      else if (!previewing && this.page && !this.start) this.view.show(this.page.drawing);
    });
  }

  /** @param {Page} page */
  update(page) {
    this.page = page;
    const caughtUp = String(this.start) === String(page.drawing.start);
    if (caughtUp && !this.view.map.held) this.start = undefined;
    if (this.start) {
      this.move(this.start);
    } else {
      this.asked = [];
      this.view.putRing(page.drawing.start);
      this.followSliders();
    }
  }

  get extra() {
    const [turn, shear] = this.start ?? this.page?.drawing.start ?? [0, 0];
    return { turn: String(turn), shear: String(shear), matrices: this.page?.matrices ?? "" };
  }

  followSliders() {
    if (this.page) this.sliders.update({ settings: this.page.settings, stops: this.page.stops, extra: this.extra });
  }

  /** @param {Place} place */
  move(place) {
    clearTimeout(this.sending);
    this.start = /** @type {Place} */ (place.map((value) => Number(value.toFixed(6)) + 0));
    this.view.clock.toEnd();
    const wanted = { ...this.page?.settings, ...this.extra };
    this.asked.push(wanted);
    this.starts.want([wanted]);
    this.showNewestStart();
    if (!this.view.map.held) this.release(true);
  }

  // The hand is usually a little ahead of the answers, and the newest one is better than none.
  showNewestStart() {
    const newest = this.asked.findLastIndex((wanted) => this.starts.peek(wanted));
    if (newest >= 0) {
      this.view.show(/** @type {LandscapeDrawing} */ (this.starts.peek(this.asked[newest])));
      this.asked = this.asked.slice(newest + 1);
    }
    this.view.root.toggleAttribute("data-waiting", Boolean(this.asked.length && this.starts.refused));
  }

  /** @param {boolean} mayGoOn */
  release(mayGoOn) {
    clearTimeout(this.sending);
    if (String(this.start) === String(this.page?.drawing.start)) this.start = undefined;
    this.followSliders();
    if (this.start) this.sending = setTimeout(() => this.send("start", this.start), mayGoOn ? KEYS_REST_MS : 0);
  }

  close() {
    clearTimeout(this.sending);
    for (const part of [this.sliders, this.starts, this.stops, this.view]) part.close();
  }
}

/** @type {WeakMap<HTMLElement, LiveLandscape>} */
const mounted = new WeakMap();

/** @param {Mounted<Page>} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const live = mounted.get(parentElement) ?? new LiveLandscape(parentElement);
  mounted.set(parentElement, live);
  live.send = setTriggerValue;
  live.update(data);
  return () => live.view.root.isConnected || live.close(); // newer data overtake these while it is still shown
}
