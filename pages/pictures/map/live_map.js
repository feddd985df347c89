// A map on the dashboard. Its drawings come from the page, or from a route while a handle or a slider is held.
import { RouteSource } from "../../common/charts/route_source.js";
import { SliderPreview } from "../../common/charts/slider_preview.js";

/** @import { Mounted } from "../../common/mount.js" */

/** @typedef {Record<string, string>} Hand  Where the view's own handles are, as a URL spells it. */
/** @typedef {{onMove: (hand: Hand) => void, onRelease: () => void}} Listeners */

/**
 * @template {{hand: Hand}} Drawing
 * @typedef {object} View
 * @property {HTMLElement} root
 * @property {boolean} isHeld
 * @property {(drawing: Drawing) => void} show  Leaves the handles where they are.
 * @property {(drawing: Drawing) => void} putHand
 * @property {() => void} close
 */

/**
 * @template {{hand: Hand}} Drawing
 * @typedef {{drawing: Drawing, settings: Record<string, string>, stops: Record<string, string[]>}} Page  What its last
 *   run sent.
 */

const KEYS_REST_MS = 400; // several presses of a key make one step of the browser's history

/** @template {{hand: Hand}} Drawing */
class LiveMap {
  /** What the visitor has chosen, until the page has it too. @type {Hand | undefined} */
  hand;
  /** Drawings that were asked for and not yet shown, the oldest first. @type {Record<string, string>[]} */
  asked = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  sending;

  /**
   * @param {string} route
   * @param {(listeners: Listeners) => View<Drawing>} makeView
   * @param {Mounted<Page<Drawing>>} component
   */
  constructor(route, makeView, component) {
    this.component = component;
    this.view = makeView({ onMove: (hand) => this.move(hand), onRelease: () => this.release(false) });
    /** @type {RouteSource<Drawing>} */
    this.moves = new RouteSource(route);
    this.moves.subscribe(() => this.showNewest());
    /** @type {RouteSource<Drawing>} */
    this.stops = new RouteSource(route);
    this.sliders = new SliderPreview(this.stops, ({ previewing, answer, waiting }) => {
      this.view.root.toggleAttribute("data-waiting", waiting);
      if (previewing && answer) this.view.show(answer);
      else if (!previewing && !this.hand) this.view.show(this.page.drawing);
    });
  }

  get page() {
    return this.component.data;
  }

  get hasCaughtUp() {
    return JSON.stringify(this.hand) === JSON.stringify(this.page.drawing.hand);
  }

  /** @param {Mounted<Page<Drawing>>} component */
  update(component) {
    this.component = component;
    if (this.hasCaughtUp && !this.view.isHeld) this.hand = undefined;
    if (this.hand) return this.move(this.hand);
    this.asked = [];
    this.view.putHand(this.page.drawing);
    this.followSliders();
  }

  followSliders() {
    const { drawing, settings, stops } = this.page;
    this.sliders.update({ settings, stops, extra: this.hand ?? drawing.hand });
  }

  /** @param {Hand} hand */
  move(hand) {
    clearTimeout(this.sending);
    this.hand = hand;
    const wanted = { ...this.page.settings, ...hand };
    this.asked.push(wanted);
    this.moves.want([wanted]);
    this.showNewest();
    if (!this.view.isHeld) this.release(true);
  }

  // The hand is usually a little ahead of the answers, and the newest one is better than none.
  showNewest() {
    const newest = this.asked.findLastIndex((wanted) => this.moves.peek(wanted));
    if (newest >= 0) {
      this.view.show(/** @type {Drawing} */ (this.moves.peek(this.asked[newest])));
      this.asked = this.asked.slice(newest + 1);
    }
    this.view.root.toggleAttribute("data-waiting", Boolean(this.asked.length && this.moves.refused));
  }

  /** @param {boolean} mayGoOn */
  release(mayGoOn) {
    clearTimeout(this.sending);
    if (this.hasCaughtUp) this.hand = undefined;
    this.followSliders();
    const send = () => this.component.setTriggerValue("hand", this.hand);
    if (this.hand) this.sending = setTimeout(send, mayGoOn ? KEYS_REST_MS : 0);
  }

  close() {
    clearTimeout(this.sending);
    for (const part of [this.sliders, this.moves, this.stops, this.view]) part.close();
  }
}

/**
 * The default export of a page's component. The page hears of each release as "hand".
 * @template {{hand: Hand}} Drawing
 * @param {string} route
 * @param {(element: HTMLElement, listeners: Listeners) => View<Drawing>} makeView
 */
export function liveMap(route, makeView) {
  /** @type {WeakMap<HTMLElement, LiveMap<Drawing>>} */
  const mounted = new WeakMap();
  return (/** @type {Mounted<Page<Drawing>>} */ component) => {
    const element = component.parentElement;
    const live = mounted.get(element) ?? new LiveMap(route, (listeners) => makeView(element, listeners), component);
    mounted.set(element, live);
    live.update(component);
    return () => live.view.root.isConnected || live.close(); // newer data overtake these while it is still shown
  };
}
