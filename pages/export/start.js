// Opens an exported file: it unpacks and runs what single_file.py packed, and hands the data to the module that draws it.

/** @param {Element} block */
function unpack(block) {
  const text = atob(block.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const packed = /** @type {ReadableStream} */ (new Response(bytes).body);
  return new Response(packed.pipeThrough(new DecompressionStream("gzip"))).text();
}

async function start() {
  for (const block of document.querySelectorAll("#packed-plotly, #packed-script")) {
    const script = Object.assign(document.createElement("script"), { text: await unpack(block) });
    document.head.append(script);
    script.remove(); // it has run, and a browser's "Save page" should keep only the packed copy
  }
  const data = JSON.parse(await unpack(/** @type {Element} */ (document.getElementById("packed-data"))));
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  main.replaceChildren();
  Reflect.get(globalThis, "jdShow")(main, data);
}

// The file's plain words are hidden while it opens, and come back if it cannot.
document.documentElement.classList.add("jd-opening");
addEventListener("DOMContentLoaded", () => start().finally(() => document.documentElement.classList.remove("jd-opening")));
