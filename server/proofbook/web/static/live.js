// Keeps the part of the page with the id "live" up to date, and says when it no longer can.
const EVERY_MS = 10_000;

async function refresh() {
  try {
    const response = await fetch(location.href, { redirect: "error", headers: { "X-Unattended": "yes" } });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
    const shown = document.getElementById("live");
    const isInUse = shown.contains(document.activeElement) && document.activeElement.matches("input, select");
    if (!isInUse) shown.replaceChildren(...fresh.childNodes);
    document.getElementById("stale").hidden = true;
  } catch {
    document.getElementById("stale").hidden = false;
  }
  setTimeout(refresh, EVERY_MS);
}

setTimeout(refresh, EVERY_MS);
