// What Streamlit runs for each of our components: it loads the component's module, or says that it could not.

/**
 * What a component's default export is called with.
 * @template Data
 * @typedef {object} Mounted
 * @property {Data} data
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setTriggerValue
 * @property {(name: string, value: unknown) => void} setStateValue
 */

/** @param {Mounted<{module: string, data: unknown}>} mounted */
export default function (mounted) {
  const { module, data } = mounted.data;
  const address = new URL(module, location.href);
  const cleanUp = import(address.href).then(
    (loaded) => loaded.default({ ...mounted, data }),
    () => reportMissing(address, mounted.parentElement),
  );
  return () => cleanUp.then((action) => action?.());
}

/**
 * @param {URL} address
 * @param {HTMLElement} place
 */
function reportMissing(address, place) {
  const message = place.querySelector(".jd-missing") ?? document.createElement("p");
  message.className = "jd-missing";
  message.setAttribute("role", "alert");
  message.textContent = `⚠ This part cannot be drawn, because its script did not load (${address.pathname}). ` +
    "Reload the page. If that does not help, whoever runs this server should check its base path and its proxy.";
  place.prepend(message);
}
