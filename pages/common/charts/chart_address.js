// URL parameters that the browser keeps by itself, without a rerun.
function readParameter(name) {
  return new URLSearchParams(location.search).get(name);
}

function writeParameter(name, value) {
  const url = new URL(location.href);
  if (value === undefined) url.searchParams.delete(name);
  else url.searchParams.set(name, value);
  if (url.href !== location.href) history.replaceState(history.state, "", url);
}
