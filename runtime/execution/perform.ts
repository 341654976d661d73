import { BindingError } from "../errors.js";
import type { Parameter, Statement } from "../statement.js";
import type { Link } from "../wire/links/link.js";
import type { Reply } from "../wire/reply.js";
import { watchFor } from "./call.js";
import { throwIfFailed } from "./outcome.js";
import type { Settings } from "./settings.js";
import { acquire, type Source } from "./sources/source.js";
import { shouldPrepareAgain } from "./stale.js";

const MAX_PARAMETERS = 65_535;

/** Takes a connection, runs one statement on it, and gives it back. Each attempt gets its reply from `newReply`. */
export async function perform<T>(
  source: Source,
  settings: Settings,
  statement: Statement,
  parameters: readonly Parameter[],
  newReply: () => Reply<T>,
): Promise<Reply<T>> {
  if (parameters.length > MAX_PARAMETERS) {
    throw new BindingError(`has more than PostgreSQL's ${MAX_PARAMETERS} parameters. Pass lists as arrays.`);
  }
  const watch = watchFor(settings);
  let link: Link | undefined;
  try {
    const turn = acquire(source, watch);
    link = turn instanceof Promise ? await turn : turn;
    link.checkEncoding();
    const request = { statement, parameters, prepare: settings.prepare ?? true, watch };
    let reply = newReply();
    await link.run(request, reply);
    if (reply.failed && shouldPrepareAgain(link, request, reply)) await link.run(request, (reply = newReply()));
    throwIfFailed(link, reply, watch);
    if (reply.fold) link.checkEncoding();
    return reply;
  } finally {
    watch?.stop();
    if (link) source.release(link);
  }
}
