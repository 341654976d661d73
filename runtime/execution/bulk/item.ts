import { setImmediate } from "node:timers/promises";
import { isUnclaimed } from "../call.js";

/** Bulk requests go to the socket in pieces of about this size, so the server starts while the rest is encoded. */
export const PIECE_BYTES = 64 * 1024;

/** A socket that keeps up never makes its writer wait, which would starve timers, the server's answer and all other I/O. */
export function letEventLoopTurn(): Promise<void> {
  return setImmediate();
}

/** Says in an error which item caused it. */
export function blameItem(error: unknown, item: number): unknown {
  if (isUnclaimed(error)) Object.assign(error, { item, message: `${error.message} (item at index ${item})` });
  return error;
}
