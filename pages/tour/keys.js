// The arrow keys turn the tour, and so does a presenter's clicker, which sends Page Down and Page Up.
const BUTTONS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };
const TAKES_ARROWS = 'input, [role="slider"], [role="radiogroup"], [role="menu"], [role="application"]';

function turn(event) {
  const button = document.querySelector(`.st-key-tour_${BUTTONS[event.key]} button`);
  if (!button || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  event.stopPropagation();
  button.click();
}

// The clicker's keys are caught first, so that they work while a slider has the focus.
function onClicker(event) {
  if (event.key === "PageDown" || event.key === "PageUp") turn(event);
}

function onArrow(event) {
  const isArrow = event.key === "ArrowRight" || event.key === "ArrowLeft";
  if (isArrow && !event.defaultPrevented && !event.target.closest(TAKES_ARROWS)) turn(event);
}

// The listeners stay for the life of the tab, and do nothing on other pages.
export default function () {
  if ("tourKeys" in document.body.dataset) return;
  document.body.dataset.tourKeys = "";
  document.addEventListener("keydown", onClicker, { capture: true });
  document.addEventListener("keydown", onArrow);
}
