// The tour in a file of its own, where the address's fragment holds the stop.
import { html } from "../pictures/map/markup.js";
import { Tour } from "../tour/tour.js";

/** @import { TourData } from "../tour/tour.js" */

/**
 * @param {HTMLElement} element
 * @param {TourData} data
 */
export default function (element, data) {
  const onStop = (/** @type {number} */ number) => {
    location.hash = `stop=${number}`;
  };
  const tour = new Tour(element, data, { onStop });
  const follow = () => tour.show(Number(new URLSearchParams(location.hash.slice(1) || location.search).get("stop")));
  addEventListener("hashchange", follow);
  follow();
  element.style.maxWidth = "none";
  element.style.setProperty("--jd-tour-margin", "3.6rem");
  element.append(html("small", {}, "This file needs no server: jdcore computed its runs ahead."));
}
