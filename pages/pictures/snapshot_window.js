// A window dragged along some waves, and the two snapshots that it takes. The numbers all come from window.py.

export class SnapshotWindow {
  markup = "";

  /** @param {HTMLElement} element */
  constructor(element) {
    this.root = element.appendChild(document.createElement("div"));
    this.root.className = "jd-window";
  }

  /** @param {{markup: string, snapshots: number[][][][]}} drawing snapshots by table, place, row and column */
  show({ markup, snapshots }) {
    if (markup === this.markup) return;
    this.markup = markup;
    const place = this.root.querySelector("input")?.value;
    this.root.innerHTML = markup;
    const slider = /** @type {HTMLInputElement} */ (this.root.querySelector("input"));
    if (place) slider.value = place;
    const largest = Math.max(...snapshots.flat(3).map(Math.abs));
    const fill = () => {
      this.root.style.setProperty("--place", String(slider.valueAsNumber / Number(slider.max)));
      this.root.querySelectorAll("tbody").forEach((table, which) => {
        const values = snapshots[which][slider.valueAsNumber].flat();
        table.querySelectorAll("td").forEach((cell, index) => {
          cell.textContent = String(values[index]).replace("-", "−");
          cell.style.setProperty("--size", String(Math.sqrt(Math.abs(values[index]) / largest)));
        });
      });
    };
    slider.oninput = fill;
    fill();
  }

  close() {
    this.root.remove();
  }
}
