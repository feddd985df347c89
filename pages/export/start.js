// Opens an exported file: unpacks what single_file.py packed, and hands the data to the module that draws it.

/** @param {HTMLElement} block */
function unpack(block) {
  const text = atob(block.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const packed = /** @type {ReadableStream} */ (new Response(bytes).body);
  return new Response(packed.pipeThrough(new DecompressionStream("gzip"))).text();
}

/** @param {(element: HTMLElement, data: unknown) => void} show */
export async function start(show) {
  const library = document.getElementById("packed-plotly");
  if (library) {
    const script = Object.assign(document.createElement("script"), { text: await unpack(library) });
    document.head.append(script);
    script.remove(); // it has run, and a browser's "Save page" should keep only the packed copy
  }
  const data = JSON.parse(await unpack(/** @type {HTMLElement} */ (document.getElementById("packed-data"))));
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  main.replaceChildren();
  show(main, data);
}
