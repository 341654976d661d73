import type { FoldFactory } from "../fold/fold.js";
import type { Bind, Statement } from "../statement.js";
import { Reply } from "../connection/reply.js";
import { Call } from "./call.js";
import { send } from "./send.js";
import type { Session } from "./session.js";

/** Runs a statement, folds its rows as they arrive, and shapes the results. */
export function query<T, R>(
  session: Session,
  statement: Statement,
  bind: Bind,
  fold: FoldFactory<T>,
  shape: (results: T[]) => R,
): Promise<R> {
  return run(session, statement, bind, fold, (reply) => shape(reply.fold!.finish()));
}

/** Runs a statement for its row count. Any rows are dropped. */
export function update<R>(
  session: Session,
  statement: Statement,
  bind: Bind,
  shape: (rowCount: number) => R,
): Promise<R> {
  return run(session, statement, bind, undefined, (reply) => shape(reply.rowCount));
}

async function run<T, R>(
  { provider, settings }: Session,
  statement: Statement,
  bind: Bind,
  fold: FoldFactory<T> | undefined,
  conclude: (reply: Reply<T>) => R,
): Promise<R> {
  const call = new Call(statement, settings);
  try {
    const reply = new Reply(settings.json, statement.columns, fold);
    await send(provider, settings, statement, bind(settings.json), reply);
    call.rowCount = reply.rowCount;
    const result = conclude(reply);
    call.end();
    return result;
  } catch (error) {
    throw call.fail(error);
  }
}
