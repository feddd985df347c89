// The picture on the dashboard. A cell of the grid is a link, which is followed here without loading the page again.
import { liveMap } from "../pictures/map/live_map.js";
import { Signals } from "../pictures/signals/signals.js";

const show = liveMap("api/signals", (element, listeners) => new Signals(element, listeners));
/** @type {((name: string, value: unknown) => void) | undefined} */
let send;

document.addEventListener("click", (event) => {
  const cell = event.target instanceof Element && event.target.closest(".jd-signal-grid a");
  if (!(cell instanceof HTMLElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  send?.("hand", { ...cell.dataset });
});

/** @param {Parameters<typeof show>[0]} component */
export default function (component) {
  send = component.setTriggerValue;
  return show(component);
}
