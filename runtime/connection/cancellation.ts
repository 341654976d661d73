import { SqlmapError } from "../errors.js";

export const QUERY_CANCELED = "57014";

/** One listener for each signal, however many calls share it: Node warns of a leak above ten. */
const watchesBySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Set<Watch>>();

function watchesOf(signal: AbortSignal): Set<Watch> {
  const known = watchesBySignal.get(signal);
  if (known) return known;
  const watches = new Set<Watch>();
  watchesBySignal.set(signal, watches);
  signal.addEventListener("abort", () => watches.forEach((watch) => watch.fire(signal.reason)));
  return watches;
}

function timeoutError(timeoutMs: number): SqlmapError {
  const error = new SqlmapError(`was cancelled after its timeoutMs of ${timeoutMs}.`);
  return Object.assign(error, { name: "TimeoutError", code: QUERY_CANCELED });
}

/** Follows a call's signal and timeout. Whichever step the call is in says, through `onFire`, how to stop that step. */
export class Watch {
  fired = false;
  reason: unknown;
  onFire: (() => void) | undefined;
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #siblings: Set<Watch> | undefined;

  constructor(signal?: AbortSignal, timeoutMs?: number) {
    signal?.throwIfAborted();
    this.#siblings = signal && watchesOf(signal).add(this);
    if (timeoutMs) this.#timer = setTimeout(() => this.fire(timeoutError(timeoutMs)), timeoutMs);
  }

  fire(reason: unknown): void {
    if (this.fired) return;
    this.fired = true;
    this.reason = reason;
    this.onFire?.();
  }

  throwIfFired(): void {
    if (this.fired) throw this.reason;
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#siblings?.delete(this);
  }
}
