// "More to try": every setting, for a visitor who has a server to compute them.
import { button, make } from "../common/elements.js";
import { StopSlider } from "./stop_slider.js";

/** @import { Lesson } from "./lesson.js" */

/**
 * @typedef {object} Control
 * @property {string} name
 * @property {string} label
 * @property {string} help
 * @property {string} none
 * @property {"slider" | "menu" | "number" | "several"} kind
 * @property {string[]} values a number has its two bounds here
 * @property {string[]} [names] what each value is called
 */

/** @typedef {{element: HTMLElement, show: (value: string) => void}} Widget */

export class MoreControls {
  /**
   * @param {Control[]} controls
   * @param {Lesson} lesson
   * @param {() => void} newProblem
   */
  constructor(controls, lesson, newProblem) {
    this.lesson = lesson;
    this.widgets = new Map(controls.map((control) => [control.name, widgetFor(control, lesson)]));
    this.link = make("a", { className: "jd-link" });
    const actions = make("div", { className: "jd-buttons" }, button("New problem", newProblem), this.link);
    const grid = make("div", {}, ...[...this.widgets.values()].map((widget) => widget.element), actions);
    this.element = make("details", { className: "jd-more" }, make("summary", {}, "More to try: all the controls"), grid);
  }

  update() {
    const { card, changes } = this.lesson;
    this.element.hidden = !card;
    if (!card) return;
    const settings = { ...card.start, ...changes };
    for (const [name, widget] of this.widgets) {
      widget.element.hidden = card.ofSignals;
      if (!card.ofSignals) widget.show(settings[name]);
    }
    this.link.textContent = card.ofSignals ? "Open this recording on the Signals page" : "Open this run in the playground";
    this.link.href = `${card.ofSignals ? "signals" : "./"}?${new URLSearchParams(settings)}`;
  }
}

/**
 * @param {Control} control
 * @param {Lesson} lesson
 * @returns {Widget}
 */
function widgetFor({ name, label, help, none, kind, values, names = values }, lesson) {
  const set = (/** @type {string} */ value) => lesson.open(lesson.index, { ...lesson.changes, [name]: value });
  if (kind === "slider") {
    const onMove = (/** @type {string} */ value) => {
      slider.show(value);
      lesson.change({ [name]: value });
    };
    const track = { name, label, help, none, stops: values, start: values[0] };
    const slider = new StopSlider(track, onMove, () => lesson.settle());
    return slider;
  }
  if (kind === "several") {
    const onchange = () => set(values.filter((_, each) => boxes[each].checked).join(","));
    const boxes = values.map(() => make("input", { type: "checkbox", onchange }));
    const choices = boxes.map((box, each) => make("label", {}, box, ` ${names[each]}`));
    return {
      element: make("fieldset", {}, make("legend", {}, label), ...choices),
      show: (value) => boxes.forEach((box, each) => (box.checked = value.split(",").includes(values[each]))),
    };
  }
  const field = kind === "menu"
    ? make("select", {}, ...values.map((value) => make("option", {}, value)))
    : make("input", { type: "number", min: values[0], max: values[1], required: true });
  field.onchange = () => field.reportValidity() && set(kind === "menu" ? field.value : String(Number(field.value)));
  return { element: make("label", { title: help }, `${label} `, field), show: (value) => (field.value = value) };
}
