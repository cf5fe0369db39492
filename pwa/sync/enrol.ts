/** Trading a one-time code for the tablet's token. The outbox and the signing key stay as they are. */
import { toBase64, utf8 } from "../store/bytes.ts";
import type { Database } from "../store/database.ts";
import { identityOf, signBytes } from "../store/identity.ts";
import { putSettings } from "../store/settings.ts";
import { type Server, SyncFault } from "./server.ts";

export async function enrol(database: Database, server: Server, code: string): Promise<void> {
  const identity = await identityOf(database);
  const proof = toBase64(await signBytes(identity, utf8("enrol")));
  const { id, name, token } = await server.post("enrol", { code, public_key: identity.publicKey, proof });
  if (id !== identity.id || typeof token !== "string") throw new SyncFault("unreachable");
  await database.write(["settings"], (transaction) =>
    putSettings(transaction, { enrolment: { name: `${name}`, token }, cursor: "" }),
  );
}
