/** Sending signed records. There is no expiry and no limit on attempts. */
import { toBase64 } from "../store/bytes.ts";
import type { Database } from "../store/database.ts";
import { readSigned, type Update, updateRecords } from "../store/records.ts";
import type { HeldRecord, SignedBytes } from "../store/shapes.ts";
import { receiptFor } from "./receipts.ts";
import { isObject, type Reply, refusalOf, type Server } from "./server.ts";

const BATCH = 100;

export function asDelivery({ id, signed, signature }: SignedBytes) {
  return { id, signed: toBase64(signed), signature: toBase64(signature) };
}

function outcomeOf(record: HeldRecord, reply: Reply): Update {
  const receipt = receiptFor(record, reply);
  if (receipt)
    return { id: record.id, state: receipt.is_quarantined ? "quarantined" : "pending", problem: null };
  const refusals = Array.isArray(reply.refused) ? reply.refused.filter(isObject) : [];
  return {
    id: record.id,
    problem: `${refusals.find(({ id }) => id === record.id)?.message ?? "no-receipt"}`,
  };
}

/** A batch that fails is halved until the record at fault stands alone, so the others still go. */
async function pushBatch(database: Database, server: Server, batch: HeldRecord[]): Promise<void> {
  const problem = await refusalOf(server, async () => {
    const ids = batch.map(({ id }) => id);
    const records = (await readSigned(database, ids)).map(asDelivery);
    const reply = await server.post("records", { tablet_time: new Date().toISOString(), records });
    const outcomes = batch.map((record) => outcomeOf(record, reply));
    await updateRecords(database, outcomes);
  });
  if (problem === null) return;
  if (batch.length === 1) {
    const refused = batch.map(({ id }) => ({ id, problem }));
    return updateRecords(database, refused);
  }
  const half = Math.ceil(batch.length / 2);
  await pushBatch(database, server, batch.slice(0, half));
  await pushBatch(database, server, batch.slice(half));
}

export async function pushRecords(database: Database, server: Server, records: HeldRecord[]): Promise<void> {
  for (let start = 0; start < records.length; start += BATCH) {
    await pushBatch(database, server, records.slice(start, start + BATCH));
  }
}
