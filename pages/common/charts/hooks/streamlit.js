// All that our scripts lean on in Streamlit's markup. After an upgrade, tests/browser/test_hooks.py names whatever
// has gone, here or in the style sheets.

/** Streamlit gives whatever has a key a class, and documents that. The rest here is its own business. */
const keyed = (/** @type {string} */ key) => `.st-key-${key}`;
const THUMB = 'input[type="range"][aria-valuetext]';
const TRACK = "[data-orientation]";
const MAIN = ".stMain";
const MENU = '[class*="st-key-menu_"] details';
const LABEL = '[data-testid="stWidgetLabel"], .stMarkdown p, [class*="st-key-head_"] .stSelectbox';
const TIP_ANCHOR = ".stTooltipHoverTarget";

/**
 * What the slider's thumb shows. It changes during a drag, long before Streamlit tells the server.
 * @param {string} key
 */
export function thumbValue(key) {
  return document.querySelector(`${keyed(key)} ${THUMB}`)?.getAttribute("aria-valuetext") ?? undefined;
}

/**
 * The key of the slider whose thumb or track holds the target, if it is one of `keys`.
 * @param {EventTarget | null} target
 * @param {string[]} keys
 */
export function sliderAt(target, keys) {
  const control = target instanceof Element ? target.closest(TRACK) : null;
  return control?.querySelector(THUMB) ? keys.find((key) => control.closest(keyed(key))) : undefined;
}

/**
 * How far along the slider's track a pointer is, from 0 to 1.
 * @param {string} key
 * @param {number} clientX
 */
export function shareOfTrack(key, clientX) {
  const box = document.querySelector(`${keyed(key)} ${THUMB}`)?.closest(TRACK)?.getBoundingClientRect();
  return box?.width ? Math.min(Math.max((clientX - box.left) / box.width, 0), 1) : undefined;
}

/**
 * Calls `listener` whenever the slider's thumb comes to another stop. The function returned ends that.
 * @param {string} key
 * @param {() => void} listener
 */
export function watchThumb(key, listener) {
  const watcher = new MutationObserver(listener);
  const slider = document.querySelector(keyed(key));
  if (slider) watcher.observe(slider, { subtree: true, attributeFilter: ["aria-valuetext"] });
  return () => watcher.disconnect();
}

/**
 * Whether the target is in the page itself, and not in a tooltip or a list that floats above it.
 * @param {EventTarget | null} target
 */
export function isInPage(target) {
  return target instanceof Element && Boolean(target.closest(MAIN));
}

/** The open expanders whose container has a key that begins with "menu_". */
export function openMenus() {
  return [...document.querySelectorAll(`${MENU}[open]`)].map((menu) => ({
    button: /** @type {HTMLElement} */ (menu),
    panel: /** @type {HTMLElement} */ (menu.lastElementChild),
    /** @param {EventTarget | null} target */
    contains: (target) => target instanceof Node && menu.contains(target),
    close: () => menu.querySelector("summary")?.click(),
  }));
}

/** @typedef {{anchor: Element, show: () => void, hide: () => void}} Tip */

/**
 * The tooltip of the label that holds the target. Streamlit opens it when told that a pointer is over its icon.
 * @param {EventTarget | null | undefined} target
 * @returns {Tip | undefined}
 */
export function tipOfLabel(target) {
  const anchor = target instanceof Element ? target.closest(LABEL)?.querySelector(TIP_ANCHOR) : undefined;
  if (!anchor) return undefined;
  const tell = (/** @type {string} */ type) => anchor.dispatchEvent(new PointerEvent(type, { bubbles: true }));
  return { anchor, show: () => tell("pointerover"), hide: () => tell("pointerout") };
}

/** @param {EventTarget | null} target */
export function tipOfControl(target) {
  const control = target instanceof Element ? target.closest(".stElementContainer") : null;
  return tipOfLabel(control?.querySelector('[data-testid="stWidgetLabel"]'));
}

/**
 * The selectors that match nothing on a page with a slider of this key, and with a menu.
 * @param {string} key
 */
export function missingHooks(key) {
  const selectors = [MAIN, `${keyed(key)} ${TRACK} ${THUMB}`, `${MENU} > summary`, `:is(${LABEL}) ${TIP_ANCHOR}`];
  return selectors.filter((selector) => !document.querySelector(selector));
}
