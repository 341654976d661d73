// The one place that reaches under pg. pg makes a string of every field before a query sees it; to fold rows from their
// bytes, sqlmap listens to the socket in pg's place and hands pg whatever is not its own.
import { framer, type OnMessages } from "../protocol/framer.js";
import { CLOSE_PORTAL } from "../protocol/frontend.js";
import type { PgClient, PgConnection } from "./types.js";

export type PgParser = (bytes: Buffer) => void;

export function canTap({ connection, pipeline }: PgClient): boolean {
  return !pipeline && !!connection?.parsedStatements && typeof connection.stream?.listeners === "function";
}

/** Call it while pg has no query under way. Returns pg's parser, for the messages that are pg's. */
export function tap(connection: PgConnection, onMessages: OnMessages): PgParser {
  const { stream } = connection;
  const toPg = stream.listeners("data")[0] as PgParser;
  const frame = framer(onMessages);

  // pg may hold half of a notification. So it is fed byte by byte until it reports the answer to a marker, which shows
  // where a message ends.
  let aligned = false;
  connection.once("closeComplete", () => (aligned = true));
  stream.write(CLOSE_PORTAL);

  stream.prependListener("data", (chunk: Buffer) => {
    let at = 0;
    while (!aligned && at < chunk.length) toPg(chunk.subarray(at, ++at));
    frame(at > 0 ? chunk.subarray(at) : chunk);
  });
  stream.removeListener("data", toPg);
  return toPg;
}
