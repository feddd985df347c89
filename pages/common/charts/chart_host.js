// Puts a Chart on a Streamlit page, for chart.py: it ties the chart to the URL, the sliders and the other charts.
import { describeAddress, keepInAddress, readParameter, writeParameter } from "./address.js";
import { Chart } from "./draw/chart.js";
import { deepScale } from "./draw/heat.js";
import { loadPlotly } from "./load_plotly.js";
import { RouteSource } from "./route_source.js";
import { sameSettings, SliderPreview } from "./slider_preview.js";
/** @import { Mounted } from "../mount.js" */
/** @import { Drawing } from "./draw/types.js" */
/** @import { Followed, Preview } from "./slider_preview.js" */

/**
 * What chart.py sends with a drawing. `live_chart` explains the rest.
 * @typedef {object} Surroundings
 * @property {string} library Plotly's address.
 * @property {string} name
 * @property {number} height
 * @property {number} scale
 * @property {boolean} [clickable]
 * @property {string} [clock]
 * @property {"leads" | "follows" | "alone"} [role]
 * @property {string} [parameter]
 * @property {string} [take]
 * @property {boolean} [greets]
 * @property {Followed & {picture: string}} [live]
 */
/** @typedef {Drawing & Surroundings} Data */

const PLAYED_BEFORE = "jdcore has played";

/** @type {Map<Element, Host>} */
const hosts = new Map();
/** @type {RouteSource<Record<string, Drawing>>} One request brings the drawings of all live charts. */
const previews = new RouteSource("api/preview");
/** @type {SliderPreview<Record<string, Drawing>> | undefined} */
let sliders;

deepScale.addEventListener("change", () => writeParameter("deep", deepScale.on ? "true" : undefined));

class Host {
  /** Whether the chart is playing itself to a newcomer. That ends as soon as they move a slider. */
  greeting = false;

  /**
   * @param {HTMLElement} root
   * @param {Mounted<Data>} mounted
   */
  constructor(root, mounted) {
    this.mounted = mounted;
    const { library, name, role, clock, clickable, parameter, greets } = mounted.data;
    const sharer = hostsOnPage().find((other) => clock && other.data.clock === clock);
    /** @type {Chart} */
    this.chart = new Chart(root, {
      plotly: loadPlotly(library),
      name,
      footer: describeAddress,
      role,
      clock: sharer?.chart.clock,
      onPoint: clickable ? (point) => this.mounted.setTriggerValue("point", point) : undefined,
    });
    if (greets && readParameter(parameter ?? "") === null && isFirstVisit()) this.#greet();
    if (parameter) this.leaveAddress = keepInAddress(this.chart.clock, parameter);
  }

  get data() {
    return this.mounted.data;
  }

  /** @param {Mounted<Data>} mounted */
  update(mounted) {
    const earlier = this.data;
    this.mounted = mounted;
    const { data } = this;
    this.chart.configure({ scale: data.scale, height: data.height });
    deepScale.set(readParameter("deep") === "true");
    if (data.take !== earlier.take) this.chart.clock.toEnd();
    if (data.figure !== earlier.figure) this.#endGreeting();
    if (!data.live) return this.chart.show(data);
    sliders ??= new SliderPreview(previews, (preview) => liveHosts().forEach((host) => host.#follow(preview)));
    const picture = liveHosts().map((host) => host.data.live?.picture ?? "");
    sliders.update({ ...data.live, extra: { picture } });
  }

  close() {
    hosts.delete(this.chart.root);
    this.leaveAddress?.();
    this.chart.close();
    if (liveHosts().length) return;
    sliders?.close();
    sliders = undefined;
  }

  /**
   * The page's answer reaches its charts one by one, so each asks for itself whether it is behind the thumbs.
   * @param {Preview<Record<string, Drawing>>} preview
   */
  #follow({ settings, answer, waiting }) {
    const { chart, data } = this;
    if (!data.live) return;
    const isBehind = !sameSettings(data.live.settings, settings);
    const drawing = answer?.[data.live.picture];
    chart.root.toggleAttribute("data-waiting", isBehind && waiting);
    if (isBehind) this.#endGreeting();
    if (!isBehind || !chart.drawing) chart.show(data);
    else if (drawing) chart.show(drawing);
  }

  async #greet() {
    const { clock, ready } = this.chart;
    this.greeting = true;
    clock.park(0);
    await ready;
    if (!this.greeting) return;
    clock.playFrom(0);
    clock.subscribe(() => (this.greeting &&= clock.playing));
  }

  #endGreeting() {
    if (this.greeting) this.chart.clock.toEnd();
    this.greeting = false;
  }
}

/** @returns {Host[]} */
function hostsOnPage() {
  return [...hosts.values()].filter((host) => host.chart.root.isConnected);
}

function liveHosts() {
  return hostsOnPage().filter((host) => host.data.live);
}

/** Whether the visitor is new here and does not mind motion. Asking makes them known. */
function isFirstVisit() {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return false;
  try {
    const known = localStorage.getItem(PLAYED_BEFORE);
    localStorage.setItem(PLAYED_BEFORE, "yes");
    return !known;
  } catch {
    return false; // the browser keeps nothing, so every visit would play
  }
}

/** @param {Mounted<Data>} mounted */
export default function (mounted) {
  const root = mounted.parentElement.querySelector(".jd-chart");
  if (!(root instanceof HTMLElement && root.isConnected)) return undefined;
  const host = hosts.get(root) ?? new Host(root, mounted);
  hosts.set(root, host);
  Object.assign(root, { host }); // for the tests and the browser's console
  host.update(mounted);
  // Streamlit also calls this when newer data have overtaken these, and then the chart is still on the page.
  return () => {
    if (!root.isConnected && hosts.has(root)) host.close();
  };
}
