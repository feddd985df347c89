// A presenter's clicker sends Page Down and Page Up. The arrow keys do the same, unless a control needs them.
/** @type {Record<string, 1 | -1>} */
const DIRECTIONS = { PageDown: 1, ArrowRight: 1, PageUp: -1, ArrowLeft: -1 };
const TAKES_ARROWS = 'input, select, textarea, [role="slider"], [role="menu"], [role="application"]';

/**
 * @param {(direction: 1 | -1) => void} step
 * @param {AbortSignal} signal ends the listening
 */
export function listenToClicker(step, signal) {
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const direction = DIRECTIONS[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (document.querySelector("dialog[open]")) return;
    const inControl = event.target instanceof Element && event.target.closest(TAKES_ARROWS);
    if (event.key.startsWith("Arrow") && inControl) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) step(direction);
  }
  document.addEventListener("keydown", onKey, { capture: true, signal });
}
