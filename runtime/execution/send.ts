import { Cancellation, QUERY_CANCELED } from "../connection/cancellation.js";
import type { Request } from "../connection/connection.js";
import { isDriverError } from "../connection/driver-error.js";
import type { Reply } from "../connection/reply.js";
import { infoOf } from "../connection/statement-info.js";
import { SqlmapError } from "../errors.js";
import type { Options } from "../options.js";
import type { Parameter, Statement } from "../statement.js";
import { acquire, type ConnectionProvider, type Lease } from "./providers/provider.js";

function cancellationFor({ signal, timeoutMs }: Options): Cancellation | undefined {
  return signal || timeoutMs ? new Cancellation(signal, timeoutMs) : undefined;
}

/** Runs several steps under one signal and one timeout. */
export async function cancellable<T>(
  options: Options,
  work: (cancellation: Cancellation | undefined) => Promise<T>,
): Promise<T> {
  const cancellation = cancellationFor(options);
  try {
    return await work(cancellation);
  } finally {
    cancellation?.dispose();
  }
}

/** Takes a connection, runs one statement on it, and gives it back. */
export async function send(
  provider: ConnectionProvider,
  options: Options,
  statement: Statement,
  parameters: readonly Parameter[],
  reply: Reply,
): Promise<void> {
  const cancellation = cancellationFor(options);
  let lease: Lease | undefined;
  try {
    const { isPlanned, setsSearchPath } = infoOf(statement);
    // A cancel request would hit whichever statement is running, and one such as ROLLBACK changes those after it.
    const mayOverlap =
      !cancellation &&
      isPlanned &&
      !setsSearchPath &&
      (provider.connection ? provider.connection.transaction.depth > 0 : options.shareConnections === true);
    const pending = acquire(provider, cancellation, mayOverlap);
    lease = pending instanceof Promise ? await pending : pending;
    const { connection } = lease;
    const completions = reply.completions + 1;
    connection.checkEncoding();
    await connection.run(
      {
        statement,
        parameters,
        prepare: options.prepare,
        mark: lease,
        cancellation,
        mayOverlap: mayOverlap && connection.canPipeline(),
      },
      reply,
    );
    checkReply(lease, reply, completions, cancellation);
    // The statement itself may have changed the encoding of its rows.
    if (reply.fold) connection.checkEncoding();
  } finally {
    cancellation?.dispose();
    if (lease) provider.release(lease);
  }
}

/** For a statement that is sent once on a connection that the caller holds. */
export function unprepared(
  lease: Lease,
  statement: Statement,
  cancellation: Cancellation | undefined,
  parameters: readonly Parameter[] = [],
): Request {
  return { statement, parameters, prepare: false, mark: lease, cancellation };
}

/** Throws the reply's error, or the reason for the cancellation that caused it. An answer must also be whole. */
export function checkReply(
  { connection }: Lease,
  reply: Reply,
  completions: number,
  cancellation: Cancellation | undefined,
): void {
  const { error } = reply;
  if (isDriverError(error) && (error.code === QUERY_CANCELED || connection.isBroken)) cancellation?.throwIfCancelled();
  if (reply.failed) throw error;
  if (reply.completions !== completions) {
    throw new SqlmapError(
      `got answers to ${reply.completions} of its ${completions} statements. On PGlite, use 0.4 or later.`,
    );
  }
}
