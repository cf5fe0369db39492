// Keeps the part of the page with the id "live" up to date, and says when it no longer can.
// The part may ask for another pace, and for 0 when it is done.
const paceOf = (part) => Number(part.dataset.everyMs ?? 10_000);
let paceMs = paceOf(document.getElementById("live"));

async function refresh() {
  try {
    const response = await fetch(location.href, { redirect: "error", headers: { "X-Unattended": "yes" } });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
    const shown = document.getElementById("live");
    const isInUse = shown.contains(document.activeElement) && document.activeElement.matches("input, select");
    if (!isInUse) shown.replaceChildren(...fresh.childNodes);
    paceMs = paceOf(fresh);
    document.getElementById("stale").hidden = true;
  } catch {
    document.getElementById("stale").hidden = false;
  }
  if (paceMs) setTimeout(refresh, paceMs);
}

setTimeout(refresh, paceMs);
