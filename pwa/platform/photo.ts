/** From the camera's file to a small, upright JPEG. */
import { sha256Of } from "../store/bytes.ts";
import type { Photo } from "../store/shapes.ts";

const LONGEST_SIDE = 1600;
const QUALITY = 0.8;

/** Null if the file is no picture, or the browser ran out of memory and drew nothing. */
export async function scaledPhoto(file: Blob): Promise<Photo | null> {
  // An image element turns the picture as its EXIF data says. The canvas stays small: Safari blanks large ones.
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await new Promise((resolve, reject) => Object.assign(image, { onload: resolve, onerror: reject }));
    const scale = Math.min(1, LONGEST_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
    const [width, height] = [image.naturalWidth, image.naturalHeight].map((side) =>
      Math.ceil(side * scale),
    ) as [number, number];
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const context = canvas.getContext("2d");
    if (!context) return null;
    context.imageSmoothingQuality = "high";
    context.drawImage(image, 0, 0, width, height);
    if (!context.getImageData(0, 0, width, height).data.some(Boolean)) return null;
    // JPEG would turn what is transparent into black.
    context.globalCompositeOperation = "destination-over";
    context.fillStyle = "white";
    context.fillRect(0, 0, width, height);
    const jpeg = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY));
    const bytes = jpeg && new Uint8Array(await jpeg.arrayBuffer());
    return bytes && { sha256: await sha256Of(bytes), bytes };
  } catch {
    return null;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
