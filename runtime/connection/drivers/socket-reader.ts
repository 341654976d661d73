// The one place that reaches under pg. pg makes a string of every field before a query sees it. To fold rows from their
// bytes, sqlmap listens to the socket in pg's place, and hands pg the messages that are not its own.
import type { DriverError } from "../driver-error.js";
import { framer, type OnMessages } from "../protocol/framer.js";
import { CLOSE_PORTAL } from "../protocol/frontend.js";
import type { PgClient, PgSocket } from "./types.js";

export type PgParser = (bytes: Buffer) => void;

export function canReadSocket({ connection, pipeline }: PgClient): boolean {
  return !pipeline && !!connection?.parsedStatements && typeof connection.stream?.listeners === "function";
}

/**
 * Call it while pg has no query under way. Returns pg's parser. That still makes the DatabaseErrors, but pg's client
 * hears only of those that `takeError` declines: it would forget its query at the first, and give up at the second.
 */
export function readSocket(
  socket: PgSocket,
  onMessages: OnMessages,
  takeError: (error: DriverError) => boolean,
): PgParser {
  const { stream } = socket;
  const parse = stream.listeners("data")[0] as PgParser;
  const frame = framer(onMessages);
  // pg's parser may hold half of a notification. So it is fed byte by byte until it reports the answer to a Close,
  // which shows where a message ends.
  let isAligned = false;
  socket.once("closeComplete", () => (isAligned = true));
  stream.write(CLOSE_PORTAL);
  stream.prependListener("data", (chunk: Buffer) => {
    let at = 0;
    while (!isAligned && at < chunk.length) parse(chunk.subarray(at, ++at));
    frame(at > 0 ? chunk.subarray(at) : chunk);
  });
  stream.removeListener("data", parse);

  const handleError = socket.listeners("errorMessage")[0] as (error: DriverError) => void;
  socket.prependListener("errorMessage", (error: DriverError) => takeError(error) || handleError(error));
  socket.removeListener("errorMessage", handleError);
  return parse;
}
