// Keeps an uploaded lesson for as long as its tab, so that a reload in the middle of a class loses nothing.

/** @import { Mounted } from "../common/mount.js" */

const KEY = `jdcore uploaded lesson ${new URL(".", location.href).pathname}`;

/** @param {Mounted<{held: {name: string, content: string} | null, awaited: boolean}>} mounted */
export default function ({ data: { held, awaited }, setTriggerValue }) {
  let kept = null;
  try {
    if (held) sessionStorage.setItem(KEY, JSON.stringify(held));
    else kept = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  } catch {
    // Where storage is forbidden, the lesson lasts until a reload.
  }
  if (kept || awaited) setTriggerValue("kept", kept ?? "nothing");
}
