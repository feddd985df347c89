// The tour on the dashboard, where the URL holds the stop.
import { Tour } from "./tour.js";

/** @import { Mounted } from "../common/mount.js" */
/** @import { TourData } from "./tour.js" */

/** @type {WeakMap<HTMLElement, {tour: Tour, sent: number[]}>} */
const mounted = new WeakMap();

/** @param {Mounted<TourData & {stop: number}>} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const { tour, sent } = mounted.get(parentElement) ?? open();
  // The page's answers lag behind a quick clicker, and must not turn the tour back.
  if (data.stop === sent.at(-1)) sent.length = 0;
  if (!sent.length) tour.show(data.stop);
  return () => tour.root.isConnected || tour.close();

  function open() {
    /** @type {number[]} */
    const sent = [];
    const onStop = (/** @type {number} */ number) => {
      sent.push(number);
      setTriggerValue("stop", number);
    };
    const opened = { tour: new Tour(parentElement, data, { onStop }), sent };
    mounted.set(parentElement, opened);
    return opened;
  }
}
