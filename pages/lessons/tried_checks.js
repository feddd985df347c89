// Tells an uploaded lesson's author which of its cards would lose their words, before a class finds out.
import { RouteSource } from "../common/charts/route_source.js";
import { make } from "../common/elements.js";

/** @import { Mounted } from "../common/mount.js" */
/** @import { CardView } from "./types.js" */

/** @param {Mounted<Record<string, string>[]>} mounted the query of each card that has checks, at its mark */
export default async function ({ data: queries, parentElement }) {
  const root = /** @type {HTMLElement} */ (parentElement.querySelector(".jd-tried-checks"));
  if (root.dataset.edition === queries[0].edition) return;
  root.dataset.edition = queries[0].edition;
  const status = make("div", { role: "status" }, "Trying the checks…");
  root.replaceChildren(status);
  /** @type {RouteSource<CardView>} */
  const views = new RouteSource("api/lessons/view");
  const faultOf = (/** @type {CardView | null} */ view) => view?.face.side === "exception" && view.face.paragraphs[0].text;
  for (const query of queries) {
    const fault = await views.get(query).then(faultOf, (error) => error.message);
    if (!status.isConnected) return;
    if (fault) status.before(make("div", { role: "alert" }, `⚠ Card ${query.card}: ${fault}`));
  }
  status.textContent = status.previousSibling ? "" : "✓ Every check holds on its card's own problem.";
}
