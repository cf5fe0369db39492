/** Noticing that nobody has touched the tablet for a while. */
const LOOK_EVERY_MS = 5000;

/** By the wall clock, since timers stand still while a tablet sleeps. */
export function whenIdle(limitMs: number, act: () => void): void {
  let touchedAt = Date.now();
  const look = () => Math.abs(Date.now() - touchedAt) > limitMs && act();
  for (const type of ["pointerdown", "keydown"]) {
    const touch = () => {
      look();
      touchedAt = Date.now();
    };
    addEventListener(type, touch, { capture: true });
  }
  document.addEventListener("visibilitychange", look);
  setInterval(look, LOOK_EVERY_MS);
}
