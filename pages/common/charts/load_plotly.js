// Loads Plotly once for the whole page.

/** @type {Promise<unknown> | undefined} */
let loading;

/** @param {string} url Relative to the page. */
export function loadPlotly(url) {
  return (loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: new URL(url, location.href).href });
    // A wrong address may be answered with a page of HTML, which loads and defines nothing.
    script.onload = script.onerror = () => {
      if ("Plotly" in window) return resolve(window.Plotly);
      loading = undefined;
      reject(new Error(`This chart cannot be drawn, because its library did not load (${url}). Reload the page.`));
    };
    document.head.append(script);
  }));
}
