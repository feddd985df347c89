// A control's label is its tooltip: under the pointer, under a finger, and when the keyboard comes to the control.
import { tipOfControl, tipOfLabel } from "./charts/hooks/streamlit.js";
/** @import { Tip } from "./charts/hooks/streamlit.js" */

/** @type {Tip | undefined} */
let shown;

/** @param {EventTarget | null} target */
function pointAt(target) {
  const isInTip = target instanceof Element && target.closest('[role="tooltip"]');
  if (!isInTip) showOnly(tipOfLabel(target));
}

/** @param {Tip} [tip] */
function showOnly(tip) {
  if (tip?.anchor === shown?.anchor) return;
  shown?.hide();
  shown = tip;
  shown?.show();
}

/**
 * Hands the tip to a screen reader, once it has opened.
 * @param {Element} control
 * @param {Element} anchor
 */
function describe(control, anchor) {
  new MutationObserver((_, watcher) => {
    control.setAttribute("aria-describedby", anchor.getAttribute("aria-describedby") ?? "");
    watcher.disconnect();
  }).observe(anchor, { attributeFilter: ["aria-describedby"] });
}

export function letLabelsExplain() {
  let byTab = false;
  document.addEventListener("pointerover", (event) => {
    if (event.isTrusted && event.pointerType !== "touch" && !event.buttons) pointAt(event.target);
  }, true);
  document.addEventListener("pointerdown", (event) => {
    byTab = false;
    pointAt(event.target);
  }, true);
  document.addEventListener("keydown", ({ key }) => {
    byTab = key === "Tab";
    showOnly();
  }, true);
  document.addEventListener("focusin", ({ target }) => {
    if (!byTab) return;
    showOnly(tipOfControl(target));
    if (shown && target instanceof Element) describe(target, shown.anchor);
  });
}
