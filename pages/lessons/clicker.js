// A presenter's clicker sends Page Down and Page Up, or the arrow keys. Those belong to a control only if one types in
// it or came to it by keyboard, so that a click on a slider does not take the clicker away.
/** @type {Record<string, 1 | -1>} */
const DIRECTIONS = { PageDown: 1, ArrowRight: 1, PageUp: -1, ArrowLeft: -1 };
const TAKES_ARROWS = 'input, select, [role="slider"], [role="application"]';
const KEEPS_ARROWS = 'textarea:not([readonly]), input[type="number"], [role="menu"]';

/**
 * @param {(direction: 1 | -1) => void} step
 * @param {AbortSignal} signal ends the listening
 */
export function listenToClicker(step, signal) {
  /** @type {Element | null} */
  let clicked = null;
  /** @param {Event} event */
  function onPress({ target }) {
    clicked = target instanceof Element ? target.closest(`.jd-picture, label, ${TAKES_ARROWS}`) : null;
  }
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const { key, target } = event;
    if (key === "Tab") clicked = null;
    const direction = DIRECTIONS[key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (document.querySelector("dialog[open]")) return;
    if (key.startsWith("Arrow") && target instanceof Element) {
      if (target.closest(KEEPS_ARROWS) || (target.closest(TAKES_ARROWS) && !clicked?.contains(target))) return;
    }
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) step(direction);
  }
  document.addEventListener("pointerdown", onPress, { capture: true, signal });
  document.addEventListener("keydown", onKey, { capture: true, signal });
}
