import type { Parameter, Statement } from "../statement.js";
import type { Link } from "../connection/connection.js";
import type { Reply } from "../connection/reply.js";
import { watchFor } from "./call.js";
import { Convoy, follow } from "./convoy.js";
import { throwIfFailed } from "./outcome.js";
import type { Settings } from "./settings.js";
import { acquire, type Source } from "./sources/source.js";
import { shouldPrepareAgain } from "./stale.js";

/** Takes a connection, runs one statement on it, and gives it back. Each attempt gets its reply from `newReply`. */
export async function perform<T>(
  source: Source,
  settings: Settings,
  statement: Statement,
  parameters: readonly Parameter[],
  newReply: () => Reply<T>,
): Promise<Reply<T>> {
  const watch = watchFor(settings);
  const request = { statement, parameters, prepare: settings.prepare ?? true, watch };
  // A cancel request would hit a whole convoy.
  const lane = watch || !request.prepare ? undefined : source.laneOf?.(statement);
  const following = lane && follow(lane, request, newReply);
  const served = following && (await following);
  if (served && served.failed) throw served.error;
  if (served) return served;

  const convoy = lane && new Convoy(lane);
  let link: Link | undefined;
  try {
    const turn = acquire(source, watch);
    link = turn instanceof Promise ? await turn : turn;
    link.checkEncoding();
    let reply = newReply();
    await (convoy ? convoy.run(link, request, reply) : link.run(request, reply));
    if (reply.failed && shouldPrepareAgain(link, request, reply)) await link.run(request, (reply = newReply()));
    throwIfFailed(link, reply, watch);
    if (reply.fold) link.checkEncoding();
    return reply;
  } finally {
    watch?.stop();
    convoy?.end();
    if (link) source.release(link);
  }
}
