// Two sliders carry the ellipses. It follows the chart's script and stage_parts.js.
const STRAIGHT = 0.002; // of the starting error; the sliders' steps allow about a tenth of this
const SHOW_MILLISECONDS = 3000;

class Puzzle {
  constructor(root) {
    this.pose = REST;
    this.shows = 0; // counts interruptions, so that a demonstration knows when to stop
    this.panel = new Panel(root, this);
    this.theta = root.querySelector('[name="theta"]');
    this.y = root.querySelector('[name="y"]');
    this.meter = root.querySelector("meter");
    this.status = root.querySelector('p[role="status"]');
    this.theta.oninput = this.y.oninput = () => this.byHand(this.theta.valueAsNumber * RADIANS, this.y.valueAsNumber);
    root.querySelector('[name="again"]').onclick = () => this.byHand(0, 0);
    root.querySelector('[name="show"]').onclick = () => this.show();
  }

  update(data) {
    this.step = data.step;
    this.panel.update(data.chart);
    this.strike(this.pose);
  }

  // What the panel draws.
  frame(name, [start]) {
    return { data: start.data.map((curve) => carried(curve, this.pose.theta, this.pose.y)) };
  }

  byHand(theta, y) {
    this.shows++;
    this.strike({ theta, y });
  }

  strike(pose) {
    this.pose = pose;
    this.theta.value = pose.theta / RADIANS;
    this.y.value = pose.y;
    const left = criterion(this.step, pose.theta, pose.y) / criterion(this.step, 0, 0);
    this.meter.value = left;
    this.status.toggleAttribute("data-solved", left < STRAIGHT);
    if (left < STRAIGHT) this.status.textContent = "All three lie straight: the two voices are apart.";
    else if (left > 1.005) this.status.textContent = "More lies off the diagonals than at the start.";
    else this.status.textContent = `Still off the diagonals: ${rounded(100 * left, 2)} % of what there was.`;
    this.panel.draw();
  }

  // CJDi's own answer: first the turn, then the shear.
  async show() {
    const mine = ++this.shows;
    const start = performance.now();
    const atOnce = matchMedia("(prefers-reduced-motion: reduce)").matches;
    let share = 0;
    while (share < 1) {
      await new Promise(requestAnimationFrame);
      if (mine !== this.shows) return;
      share = atOnce ? 1 : Math.min((performance.now() - start) / SHOW_MILLISECONDS, 1);
      this.strike({ theta: this.step.theta * clamp(2 * share, 0, 1), y: this.step.y * clamp(2 * share - 1, 0, 1) });
    }
  }

  close() {
    this.shows++;
    this.panel.close();
  }
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".jd-puzzle");
  const puzzle = (root.puzzle ??= new Puzzle(root));
  puzzle.update(data);
  return () => {
    if (!root.isConnected) puzzle.close(); // as in chart.js
  };
}
