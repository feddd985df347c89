// URL parameters that the browser keeps by itself, without a rerun of the page.
/** @import { Clock } from "./draw/clock.js" */

const SETTLE_MS = 200; // browsers limit how often the address may change

/** @param {string} name */
export function readParameter(name) {
  return new URLSearchParams(location.search).get(name);
}

/**
 * @param {string} name
 * @param {string | number | undefined} value Undefined removes the parameter.
 */
export function writeParameter(name, value) {
  const url = new URL(location.href);
  if (value === undefined) url.searchParams.delete(name);
  else url.searchParams.set(name, String(value));
  if (url.href !== location.href) history.replaceState(history.state, "", url);
}

/**
 * Parks the clock where the URL says, and writes where the visitor leaves it. The function returned ends that.
 * @param {Clock} clock
 * @param {string} name
 */
export function keepInAddress(clock, name) {
  const linked = readParameter(name);
  if (linked !== null) clock.park(Number(linked) || 0);
  const page = location.pathname;
  let written = clock.parked;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const unsubscribe = clock.subscribe(() => {
    if (clock.playing || clock.parked === written) return;
    written = clock.parked;
    clearTimeout(timer);
    timer = setTimeout(() => location.pathname === page && writeParameter(name, written), SETTLE_MS);
  });
  return () => {
    unsubscribe();
    clearTimeout(timer);
  };
}

/** The page and the settings that its address holds, in one line. */
export function describeAddress() {
  const parameters = new URLSearchParams(location.search);
  const names = [...new Set(parameters.keys())].filter((name) => name !== "presenter");
  return [document.title, ...names.map((name) => `${name} = ${parameters.getAll(name).join(", ")}`)].join(" · ");
}
