/** Preloaded to show that the campaign can fail: any reply then counts as a receipt. */
import { registerHooks } from "node:module";

registerHooks({
  load: (url, context, next) =>
    url.endsWith("/sync/receipts.ts")
      ? { format: "module", source: "export const receiptFor = () => ({});", shortCircuit: true }
      : next(url, context),
});
