/** The single values that a tablet keeps. */
import type { Database, Reading, Writing } from "./database.ts";
import type { Settings } from "./shapes.ts";

export async function getSetting<Key extends keyof Settings>(transaction: Reading, key: Key) {
  return (await transaction.objectStore("settings").get(key)) as Settings[Key] | undefined;
}

export async function putSettings(transaction: Writing, values: Partial<Settings>): Promise<void> {
  const store = transaction.objectStore("settings");
  await Promise.all(Object.entries(values).map(([key, value]) => store.put(value, key as keyof Settings)));
}

export function readSetting<Key extends keyof Settings>(database: Database, key: Key) {
  return database.read(["settings"], (transaction) => getSetting(transaction, key));
}

export function readSettings(database: Database): Promise<Partial<Settings>> {
  return database.read(["settings"], async (transaction) => {
    const store = transaction.objectStore("settings");
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  });
}

/** Reads and writes in one transaction, so that two tabs cannot lose each other's change. */
export function updateSetting<Key extends keyof Settings>(
  database: Database,
  key: Key,
  update: (current: Settings[Key] | undefined) => Settings[Key],
): Promise<Settings[Key]> {
  return database.write(["settings"], async (transaction) => {
    const value = update(await getSetting(transaction, key));
    await transaction.objectStore("settings").put(value, key);
    return value;
  });
}
