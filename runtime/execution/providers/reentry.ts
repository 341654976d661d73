import { AsyncLocalStorage } from "node:async_hooks";
import { SqlmapError } from "../../errors.js";
import type { ConnectionProvider } from "./provider.js";

/** One guard for each transaction callback or COPY source that encloses the running code. */
const enclosing = /* @__PURE__ */ new AsyncLocalStorage<readonly (() => void)[]>();
let running = 0;

/**
 * Runs the application's code while the provider's only connection is held for it. Other callers just wait, but a call
 * from within that code would wait for itself, so it is refused with `problem`.
 */
export async function refusingReentry<T>(
  provider: ConnectionProvider,
  problem: string,
  work: () => T | Promise<T>,
): Promise<T> {
  // A provider that has a guard already is a transaction that has ended, and refuses everyone.
  if (!provider.isSingle || provider.guard) return work();
  const guard = (): void => {
    if (enclosing.getStore()?.includes(guard)) throw new SqlmapError(problem);
  };
  provider.guard = guard;
  running++;
  try {
    return await enclosing.run([...(enclosing.getStore() ?? []), guard], work);
  } finally {
    if (provider.guard === guard) provider.guard = undefined;
    // An AsyncLocalStorage that is enabled slows every promise in the process.
    if (--running === 0) enclosing.disable();
  }
}
