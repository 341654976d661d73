import { AsyncLocalStorage } from "node:async_hooks";
import { SqlmapError } from "../../errors.js";
import type { Source } from "../sources/source.js";

/** The guards of all the work that the running code is part of. */
const enclosing = /* @__PURE__ */ new AsyncLocalStorage<readonly (() => void)[]>();
let running = 0;

/**
 * Runs the application's code while the only connection of `source` is held for it. Other callers wait their turn, but
 * a call from within that code would wait for itself, so it is refused with `problem`.
 */
export async function refusingReentry<T>(source: Source, problem: string, work: () => T | Promise<T>): Promise<T> {
  // A source that has a guard already is a transaction that has ended, and refuses everyone.
  if (!source.single || source.guard) return work();
  const guard = (): void => {
    if (enclosing.getStore()?.includes(guard)) throw new SqlmapError(problem);
  };
  source.guard = guard;
  running++;
  try {
    return await enclosing.run([...(enclosing.getStore() ?? []), guard], work);
  } finally {
    if (source.guard === guard) source.guard = undefined;
    // While it is on, it slows every promise in the process.
    if (--running === 0) enclosing.disable();
  }
}
