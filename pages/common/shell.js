// Runs once in each tab. `plotlyUrl` is set by shell.py.

// Fetch the chart library while the page is still computing.
document.head.append(Object.assign(document.createElement("link"), { rel: "preload", as: "script", href: plotlyUrl }));

// A plain link starts a new session, which knows presenter mode only from its address.
function keepPresenterMode(event) {
  const link = event.target.closest?.("a[href]");
  if (!link || link.hasAttribute("download") || link.getAttribute("href").startsWith("#")) return;
  const url = new URL(link.href);
  if (url.origin !== location.origin) return;
  if (document.querySelector(".st-key-presenter input")?.checked) url.searchParams.set("presenter", "true");
  else url.searchParams.delete("presenter");
  if (url.href !== link.href) link.href = url.href;
}
for (const kind of ["click", "auxclick"]) document.addEventListener(kind, keepPresenterMode, { capture: true });
