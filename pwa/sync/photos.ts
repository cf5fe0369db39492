/** Sending photos, apart from their records. */
import type { Database } from "../store/database.ts";
import { readPhoto } from "../store/drafts.ts";
import { readSetting, updateSetting } from "../store/settings.ts";
import { refusalOf, type Server } from "./server.ts";

export async function pushPhotos(database: Database, server: Server): Promise<void> {
  for (const sha256 of (await readSetting(database, "unsentPhotos")) ?? []) {
    await refusalOf(server, async () => {
      const photo = await readPhoto(database, sha256);
      const receipt = photo && (await server.put(`photos/${sha256}`, photo.bytes));
      if (receipt?.sha256 !== sha256) return;
      await updateSetting(database, "unsentPhotos", (unsent = []) =>
        unsent.filter((each) => each !== sha256),
      );
    });
  }
}
