import { isDriverError } from "../connection/driver-error.js";
import type { Link, Request } from "../connection/connection.js";
import type { Reply } from "../connection/reply.js";
import { QUERY_CANCELED, type Watch } from "../connection/cancellation.js";

/** Throws the reply's error, if it has one. Where a cancellation caused it, the caller gets the reason for that. */
export function throwIfFailed(link: Link, reply: Reply, watch: Watch | undefined): void {
  if (!reply.failed) return;
  const { error } = reply;
  if (isDriverError(error) && (error.code === QUERY_CANCELED || link.broken)) watch?.throwIfFired();
  throw error;
}

/** Runs a request on a connection that the caller holds. */
export async function send(link: Link, request: Request, reply: Reply): Promise<void> {
  await link.run(request, reply);
  throwIfFailed(link, reply, request.watch);
}
