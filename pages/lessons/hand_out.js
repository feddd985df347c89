// The button that downloads a lesson as one HTML file. Making it takes a while, and may end in advice instead.
import { button, download, make } from "../common/elements.js";

/** @import { Mounted } from "../common/mount.js" */

const TOO_LONG = "The server was too busy to finish it. Try again, or run: jdcore export --out FOLDER";

/** @param {Mounted<{edition: string, fileName: string}>} mounted */
export default function ({ data: { edition, fileName }, parentElement }) {
  const root = /** @type {HTMLElement} */ (parentElement.querySelector(".jd-hand-out"));
  if (root.dataset.edition === edition) return;
  root.dataset.edition = edition;
  const status = make("span", { role: "status" });
  const offer = button("Download this lesson as a web page (HTML)", async () => {
    offer.disabled = true;
    status.replaceChildren(make("progress"), " Computing every stop of every card…");
    try {
      download(new Blob([await madeFile(edition)], { type: "text/html" }), fileName);
      status.textContent = `Saved as ${fileName}.`;
    } catch (error) {
      status.textContent = `⚠ ${error instanceof Error ? error.message : error}`;
    }
    offer.disabled = false;
  });
  root.replaceChildren(offer, status);
}

/**
 * @param {string} edition
 * @returns {Promise<string>}
 */
async function madeFile(edition) {
  const response = await fetch(`api/export/lesson?edition=${edition}`).catch(() => undefined);
  if (!response) throw new Error("The server does not answer. Check that it is still running.");
  if (!response.ok) throw new Error(response.status > 500 ? TOO_LONG : await response.text());
  return response.json();
}
