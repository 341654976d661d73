import { SqlmapError } from "../errors.js";

export const QUERY_CANCELED = "57014";

/** The calls under each signal. They share one listener, because Node warns of a leak above ten. */
const callsBySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Set<Cancellation>>();

function cancelAll({ target }: Event): void {
  const signal = target as AbortSignal;
  callsBySignal.get(signal)?.forEach((call) => call.cancel(signal.reason));
}

function timeoutError(timeoutMs: number): SqlmapError {
  const error = new SqlmapError(`was cancelled after its timeoutMs of ${timeoutMs}.`);
  return Object.assign(error, { name: "TimeoutError", code: QUERY_CANCELED });
}

/** One call's `signal` and `timeoutMs`. */
export class Cancellation {
  isCancelled = false;
  reason: unknown;
  /** Stops what the call is doing now. Each step sets it: the wait for a connection, then the statement. */
  onCancel: (() => void) | undefined;
  readonly #signal: AbortSignal | undefined;
  readonly #timer: NodeJS.Timeout | undefined;

  constructor(signal?: AbortSignal, timeoutMs?: number) {
    this.#signal = signal;
    if (signal) {
      signal.throwIfAborted();
      callsBySignal.set(signal, (callsBySignal.get(signal) ?? new Set<Cancellation>()).add(this));
      signal.addEventListener("abort", cancelAll);
    }
    if (timeoutMs) this.#timer = setTimeout(() => this.cancel(timeoutError(timeoutMs)), timeoutMs);
  }

  cancel(reason: unknown): void {
    if (this.isCancelled) return;
    this.isCancelled = true;
    this.reason = reason;
    this.onCancel?.();
  }

  throwIfCancelled(): void {
    if (this.isCancelled) throw this.reason;
  }

  /** Call it when the call has ended. Node keeps an `AbortSignal.any()` alive for as long as it has a listener. */
  dispose(): void {
    clearTimeout(this.#timer);
    const calls = this.#signal && callsBySignal.get(this.#signal);
    if (calls?.delete(this) && calls.size === 0) this.#signal!.removeEventListener("abort", cancelAll);
  }
}
