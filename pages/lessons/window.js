// Fills the two snapshots for wherever the window stands. The numbers all come from the server.
export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".jd-window");
  if (root.markup === data.markup) return;
  root.markup = data.markup;
  root.innerHTML = data.markup;
  const slider = root.querySelector("input");
  const tables = root.querySelectorAll("tbody");
  const largest = Math.max(...data.snapshots.flat(3).map(Math.abs));

  function fill() {
    root.style.setProperty("--place", slider.value / slider.max);
    tables.forEach((table, which) => {
      const values = data.snapshots[which][slider.value].flat();
      table.querySelectorAll("td").forEach((cell, index) => {
        cell.textContent = String(values[index]).replace("-", "−");
        cell.style.setProperty("--size", Math.sqrt(Math.abs(values[index]) / largest));
      });
    });
  }

  slider.oninput = fill;
  fill();
}
