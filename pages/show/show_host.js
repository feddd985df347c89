// The exhibit on the dashboard. It covers the menus, and sends the server only the blends' small matrices.
import { html } from "../pictures/map/markup.js";
import { edgeSums } from "./blends.js";
import { Exhibit } from "./exhibit.js";

/** @import { Mounted } from "../common/mount.js" */
/** @import { ExhibitData } from "./exhibit.js" */

const NO_ANSWER = "The computer does not answer just now. Please try again.";

/** @param {Mounted<ExhibitData>} mounted */
export default function ({ data, parentElement }) {
  if (parentElement.querySelector("dialog")) return;
  const cover = html("dialog", { class: "jd-show-cover", "aria-label": "Two minutes" });
  cover.onclose = () => location.assign("./");
  parentElement.append(cover);
  cover.showModal();
  new Exhibit(cover, data, {
    takesPhotos: true,
    leave: "./",
    onward: [["Playground", "./"], ["Take the tour", "tour"]],
    async sweeps(blends) {
      const response = await fetch(`api/show?sums=${edgeSums(blends, data.patches).flat()}`).catch(() => undefined);
      if (!response?.ok) throw new Error(response?.status === 422 ? await response.text() : NO_ANSWER);
      return response.json();
    },
  }).open();
}
