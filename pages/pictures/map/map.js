// The map over turn and shear, with a ring that is moved by mouse, finger or keys.
import { twin, wrapped } from "./geometry.js";
import { COLOURED_MATRICES, fixed, html, svg } from "./markup.js";
import { drawMarks, drawPath } from "./paths.js";
import { curveOf, drawTerrain, Frame } from "./terrain.js";

/** @import { Place } from "./geometry.js" */
/** @import { Path } from "./paths.js" */
/** @import { Ground } from "./terrain.js" */

/**
 * @typedef {object} MapOptions
 * @property {(place: Place) => void} [onMove]  Without it, the ring cannot be grabbed.
 * @property {() => void} [onRelease]  When the mouse or the finger lets go.
 * @property {string} [ringLabel]  Stands beside the ring.
 */

/** @type {Record<string, Place>} */
const KEY_STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const KEY_PIXELS = 5;
// No hand can hit a curve exactly, so the ring clings to one within this many pixels.
const CLING = { mouse: 6, touch: 14, keys: 2.6 };

export class MapView {
  /** @type {Ground | undefined} */
  ground;
  /** @type {Frame | undefined} */
  frame;
  /** @type {Path[]} */
  paths = [];
  sweep = Infinity;
  /** @type {Place} */
  place = [0, 0];
  /** Where the ring would be if it did not cling. @type {Place} */
  aim = [0, 0];
  /** Places at which the ring clings more strongly than to a curve. @type {Place[]} */
  magnets = [];
  held = false;

  /** @param {MapOptions} options */
  constructor(options = {}) {
    this.options = options;
    this.terrain = svg("svg", { "aria-hidden": "true" });
    this.overlay = svg("svg", { "aria-hidden": "true", class: "jd-overlay" });
    const label = html("span", { class: options.onMove ? "jd-unsaved" : "" }, options.ringLabel ?? "");
    this.ring = html("div", { class: "jd-ring" }, html("i"), label);
    this.root = html("div", { class: "jd-map" }, this.terrain, this.overlay, this.ring);
    if (options.onMove) this.listen();
    this.resizing = new ResizeObserver(() => this.drawAll());
    this.resizing.observe(this.root);
  }

  /**
   * @param {Ground} ground
   * @param {(Place | null | undefined)[]} magnets
   */
  showGround(ground, magnets = [ground.truth, ground.lowest]) {
    this.magnets = magnets.flatMap((place) => place ? [place, twin(place)] : []);
    const same = JSON.stringify(ground) === JSON.stringify(this.ground);
    this.ground = ground;
    if (!same) this.drawAll();
  }

  /**
   * @param {Path[]} paths
   * @param {number} sweep
   */
  showPaths(paths, sweep) {
    this.paths = paths;
    this.sweep = sweep;
    this.drawOverlay();
  }

  /** @param {Place} place */
  putRing(place) {
    if (place[0] !== this.place[0] || place[1] !== this.place[1]) this.aim = place;
    this.place = place;
    const told = `turn ${fixed(place[0], 0)}°, shear ${fixed(place[1], 2)}`;
    if (this.options.onMove) this.ring.setAttribute("aria-label", `The ring, at ${told}. The arrow keys move it.`);
    if (!this.frame) return;
    const { reach, left, top } = this.frame;
    const [x, y] = this.frame.pixels([wrapped(place[0]), Math.min(Math.max(place[1], -reach), reach)]);
    this.ring.style.translate = `${left + x}px ${top + y}px`;
  }

  drawAll() {
    const { clientWidth, clientHeight } = this.root;
    if (!this.ground || !clientWidth || !clientHeight) return;
    const em = parseFloat(getComputedStyle(this.root).fontSize);
    this.frame = new Frame(clientWidth, clientHeight, this.ground.reach, em);
    for (const layer of [this.terrain, this.overlay]) layer.setAttribute("viewBox", `0 0 ${clientWidth} ${clientHeight}`);
    this.terrain.replaceChildren(...drawTerrain(this.ground, this.frame));
    this.drawOverlay();
    this.putRing(this.place);
  }

  drawOverlay() {
    const { ground, frame } = this;
    if (!ground || !frame) return;
    const paths = this.paths.filter(({ places }) => places.length).map((path) => drawPath(path, this.sweep, frame));
    this.overlay.replaceChildren(frame.clipped(...drawMarks(ground, frame), ...paths.reverse()));
  }

  listen() {
    const { root, ring } = this;
    root.classList.add("jd-grabbable");
    ring.tabIndex = 0;
    ring.setAttribute("role", "application");
    root.onpointerdown = (event) => {
      if (event.button || (event.pointerType === "touch" && event.target !== ring)) return; // it may be scrolling
      event.preventDefault();
      ring.focus({ preventScroll: true, focusVisible: false });
      root.setPointerCapture(event.pointerId);
      this.held = true;
      this.follow(event);
    };
    root.onpointermove = (event) => this.held && this.follow(event);
    root.onlostpointercapture = () => this.release();
    root.onpointerup = (event) => {
      if (event.pointerType !== "touch" || this.held) return;
      this.follow(event); // a tap: a finger that scrolls gets no such event
      this.release();
    };
    ring.onkeydown = (event) => this.press(event);
  }

  release() {
    this.held = false;
    this.options.onRelease?.();
  }

  /** @param {PointerEvent} event */
  follow(event) {
    if (!this.frame) return;
    const box = this.root.getBoundingClientRect();
    const aim = this.frame.place(event.clientX - box.left - this.frame.left, event.clientY - box.top - this.frame.top);
    this.moveTo(aim, event.pointerType === "touch" ? CLING.touch : CLING.mouse);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const step = KEY_STEPS[event.key];
    if (!step || !this.frame || event.altKey || event.metaKey) return;
    event.preventDefault();
    const length = event.shiftKey ? 5 * KEY_PIXELS : KEY_PIXELS;
    const [x, y] = this.frame.pixels(this.aim);
    this.moveTo(this.frame.place(x + length * step[0], y - length * step[1]), CLING.keys);
  }

  /**
   * @param {Place} aim
   * @param {number} cling
   */
  moveTo(aim, cling) {
    const place = this.nearest(this.magnets, aim, 1.8 * cling) ?? this.nearest(this.curvesNear(aim), aim, cling);
    this.putRing(place ?? [Number(aim[0].toFixed(1)), Number(aim[1].toFixed(3))]);
    this.aim = aim;
    this.root.dataset.moved = "";
    this.options.onMove?.(this.place);
  }

  /** @param {Place} aim */
  curvesNear([turn]) {
    const { tables = [], reach = 1 } = this.ground ?? {};
    const turns = Array.from({ length: 41 }, (_, index) => turn + (index - 20) / 4).filter((at) => Math.abs(at) <= 90);
    const places = tables.slice(0, COLOURED_MATRICES).flatMap((table) => curveOf(table, turns, reach).flat());
    return places.filter(([, shear]) => Math.abs(shear) <= reach);
  }

  /**
   * @param {Place[]} places
   * @param {Place} aim
   * @param {number} within  In pixels.
   */
  nearest(places, aim, within) {
    if (!this.frame) return undefined;
    const [aimX, aimY] = this.frame.pixels(aim);
    let found;
    let least = within;
    for (const place of places) {
      const [x, y] = this.frame.pixels(place);
      const distance = Math.hypot(x - aimX, y - aimY);
      if (distance >= least) continue;
      found = place;
      least = distance;
    }
    return found;
  }

  close() {
    this.resizing.disconnect();
  }
}
