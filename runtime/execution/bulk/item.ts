import { isUnclaimed } from "../call.js";

/** Bulk requests go to the socket in pieces of about this size, so the server starts while the rest is encoded. */
export const PIECE_BYTES = 64 * 1024;

/** Says in an error which item caused it. */
export function blameItem(error: unknown, item: number): unknown {
  if (isUnclaimed(error)) Object.assign(error, { item, message: `${error.message} (item at index ${item})` });
  return error;
}
