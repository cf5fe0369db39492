/** The tablet's signing key. It is made once, and outlasts enrolling again. */
import { sha256Of, toBase64 } from "./bytes.ts";
import type { Database } from "./database.ts";
import { readSetting, updateSetting } from "./settings.ts";
import type { Bytes, Identity } from "./shapes.ts";

const ID_DIGITS = 32;

export async function identityOf(database: Database): Promise<Identity> {
  const known = await readSetting(database, "identity");
  if (known) return known;
  const pair = await crypto.subtle.generateKey({ name: "ECDSA", namedCurve: "P-256" }, false, ["sign"]);
  const spki = new Uint8Array(await crypto.subtle.exportKey("spki", pair.publicKey));
  const id = (await sha256Of(spki)).slice(0, ID_DIGITS);
  const made = { id, publicKey: toBase64(spki), privateKey: pair.privateKey };
  return updateSetting(database, "identity", (current) => current ?? made);
}

export async function signBytes({ privateKey }: Identity, bytes: Bytes): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.sign({ name: "ECDSA", hash: "SHA-256" }, privateKey, bytes));
}
