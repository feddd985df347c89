// Moving smoothly from one state to another.

/** @type {(from: number[], to: number[], share: number) => number[]} */
export const between = (from, to, share) => from.map((value, i) => value + share * (to[i] - value));

/**
 * Calls `draw` at every frame, with a share that eases from 0 to 1. Returns false if the stage is left before the end.
 * @param {HTMLElement} stage
 * @param {number} milliseconds
 * @param {(share: number) => void} draw
 */
export async function play(stage, milliseconds, draw) {
  const start = performance.now();
  for (let share = 0; share < 1;) {
    await new Promise(requestAnimationFrame);
    if (!stage.isConnected) return false;
    share = Math.min((performance.now() - start) / milliseconds, 1);
    draw((1 - Math.cos(Math.PI * share)) / 2);
  }
  return true;
}
