// A browser that was clicked past a certificate warning calls itself secure, but refuses a service worker.
const panel = document.getElementById("trust");

async function trust() {
  if (!isSecureContext) return "plain-http";
  try {
    // A new scope each time: an earlier registration could answer without asking the server.
    const scope = new URL(`trust-check-${Date.now()}/`, new URL(panel.dataset.worker, location.href));
    await (await navigator.serviceWorker.register(panel.dataset.worker, { scope })).unregister();
    return "trusted";
  } catch {
    return "untrusted";
  }
}

panel.querySelector(`[data-when="${await trust()}"]`).hidden = false;
