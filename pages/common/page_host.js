// Runs once in each tab, beside shell.js.
import "./charts/chart_host.js"; // fetched while the page is still computing
import { listPictures } from "./charts/draw/save.js";
import { isInPage, openMenus } from "./charts/hooks/streamlit.js";
import { letLabelsExplain } from "./tips.js";

const MARGIN = 10;
const TOP_BAR = 60;

/** A menu closes at Escape, and at a press beside it. */
function closeMenusWhenLeft() {
  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") for (const menu of openMenus()) menu.close();
  });
  document.addEventListener("pointerdown", ({ target }) => {
    if (isInPage(target)) for (const menu of openMenus()) if (!menu.contains(target)) menu.close();
  });
}

/** A menu opens where the window has room. One among the controls stays over them, and leaves the pictures in view. */
function keepMenusInWindow() {
  document.addEventListener("toggle", () => {
    for (const { button, panel } of openMenus()) {
      const box = button.getBoundingClientRect();
      const [above, below] = [box.top - TOP_BAR, innerHeight - box.bottom - MARGIN];
      const upwards = button.toggleAttribute("data-upwards", below < above);
      panel.style.maxHeight = `${upwards ? above : below}px`;
      const column = button.closest('[class*="st-key-frame_controls"]')?.getBoundingClientRect() ?? box;
      const rightmost = innerWidth - MARGIN - parseFloat(getComputedStyle(panel).width);
      panel.style.left = `${Math.min(column.left, rightmost) - box.left}px`;
    }
  }, true);
}

/** Streamlit makes a list of pictures anew, and empty, whenever it likes. A menu's list is also renewed as it opens. */
function fillSaveMenus() {
  const fill = (/** @type {string} */ selector) => document.querySelectorAll(selector).forEach(listPictures);
  new MutationObserver(() => fill(".jd-saves:empty")).observe(document.body, { childList: true, subtree: true });
  document.addEventListener("toggle", () => fill(".jd-saves"), true);
}

/**
 * Streamlit adds a step to the browser's history for each parameter that the server changes, so Back would walk through
 * problems that nobody chose. Here each click or key may add one step, and further changes amend that step.
 */
function addOneStepForEachClick() {
  let mayAdd = false;
  const allow = () => (mayAdd = true);
  document.addEventListener("pointerdown", allow, true);
  document.addEventListener("keydown", allow, true);
  document.addEventListener("click", (event) => event.detail === 0 && allow(), true); // from a screen reader
  addEventListener("popstate", () => (mayAdd = false));

  const add = history.pushState.bind(history);
  history.pushState = (state, unused, address) => {
    const isOtherPage = new URL(address ?? "", location.href).pathname !== location.pathname;
    if (!mayAdd && !isOtherPage) return history.replaceState(state, unused, address);
    mayAdd = false;
    add(state, unused, address);
  };
}

closeMenusWhenLeft();
keepMenusInWindow();
letLabelsExplain();
fillSaveMenus();
addOneStepForEachClick();
