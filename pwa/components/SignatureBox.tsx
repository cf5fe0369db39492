import { useEffect, useRef } from "preact/hooks";
import SignaturePad from "signature_pad";
import type { Stroke } from "../store/shapes.ts";
import { t } from "../words/translate.ts";

const WIDTH = 600;
const HEIGHT = 200;
// Keeps a record small, however long someone scribbles.
const MOST_POINTS = 4000;

/** Reports whole-number points in a box of 600 by 200, whatever the screen's size. */
export function SignatureBox({ onChange }: { onChange: (strokes: Stroke[]) => void }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const clear = useRef(() => {});

  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    const pad = new SignaturePad(element, {
      penColor: "#14202b",
      minWidth: 1.2,
      maxWidth: 3,
      minDistance: 3,
    });
    let width = 0;
    const report = () => {
      const within = (value: number, most: number) =>
        Math.min(most, Math.max(0, Math.round((value * WIDTH) / width)));
      const strokes = pad
        .toData()
        .map(({ points }) => points.map(({ x, y }): Stroke[0] => [within(x, WIDTH), within(y, HEIGHT)]));
      const every = Math.ceil(strokes.flat().length / MOST_POINTS);
      onChange(strokes.map((stroke) => stroke.filter((_, n) => n % every === 0)));
    };
    // Turning the tablet resizes the canvas, which wipes it.
    const resizing = new ResizeObserver(() => {
      if (!element.clientWidth || element.clientWidth === width) return;
      const scale = element.clientWidth / (width || element.clientWidth);
      const drawn = pad.toData().map((group) => ({
        ...group,
        points: group.points.map((point) => ({ ...point, x: point.x * scale, y: point.y * scale })),
      }));
      width = element.clientWidth;
      element.width = width * devicePixelRatio;
      element.height = element.clientHeight * devicePixelRatio;
      element.getContext("2d")?.scale(devicePixelRatio, devicePixelRatio);
      pad.fromData(drawn);
    });
    resizing.observe(element);
    pad.addEventListener("endStroke", report);
    clear.current = () => {
      pad.clear();
      report();
    };
    return () => {
      resizing.disconnect();
      pad.off();
    };
  }, [onChange]);

  return (
    <div class="signature">
      <div class="spread">
        <strong>{t("Draw your signature")}</strong>
        <button type="button" onClick={() => clear.current()}>
          {t("Clear")}
        </button>
      </div>
      <canvas ref={canvas} aria-label={t("Draw your signature")} />
    </div>
  );
}
