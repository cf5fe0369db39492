/** How safe and how roomy the browser's storage is. */

/** Photos are refused below this, which leaves room for thousands of records. */
export const RESERVE_BYTES = 50_000_000;

export async function askForPersistence(): Promise<boolean> {
  return (await navigator.storage?.persist?.().catch(() => false)) ?? false;
}

/** Null where the browser does not tell. */
export async function freeBytes(): Promise<number | null> {
  const estimate = await navigator.storage?.estimate?.().catch(() => undefined);
  return estimate?.quota === undefined ? null : estimate.quota - (estimate.usage ?? 0);
}

export function isInstalled(): boolean {
  return matchMedia("(display-mode: standalone)").matches;
}

/** Safari clears an unused site's storage, and the Home Screen app does not share its storage with Safari. */
export function needsHomeScreen(): boolean {
  // An iPad calls itself a Macintosh.
  return /iPad|iPhone|Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 0 && !isInstalled();
}

export function saveFile(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
