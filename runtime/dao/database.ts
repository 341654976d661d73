import { adHocExecute, type AdHocParameters, type AdHocQuery, adHocQuery } from "../adhoc/query.js";
import type { Options, TransactionOptions } from "../options.js";
import { databaseSessions, openSession, type Queryable, type Session, sessionWith } from "../execution/session.js";
import { transaction } from "../execution/transaction.js";
import { refusingUnsendable } from "../adhoc/unsendable.js";

/** A pool, a connection or a transaction, with options. DAOs can be made from it. */
export interface Database {
  /**
   * Commits when the callback returns, and rolls back when it throws. Inside a transaction it is a savepoint.
   *
   * @example
   * await db.transaction((tx) => createMovieDao(tx).add(movie), { isolation: "serializable", retries: 5 });
   */
  transaction<T>(work: (tx: Database) => T | Promise<T>, options?: TransactionOptions): Promise<T>;
  /** The same pool, connection or transaction with other options. */
  with(options: Options): Database;
  /** Ad hoc SQL with rows. It runs when one of the result's methods is called. */
  query(sql: string, parameters?: AdHocParameters): AdHocQuery;
  /** Runs ad hoc SQL, and returns its row count. */
  execute(sql: string, parameters?: AdHocParameters): Promise<number>;
}

/** Wraps a pg Pool, Client or PoolClient, or a PGlite. It opens and closes no connection of its own. */
export function database(db: Queryable, options?: Options): Database {
  return databaseFor(openSession(db, options));
}

export function databaseFor(session: Session): Database {
  const db: Database = {
    transaction: (work, options) =>
      transaction(session, typeof work === "function" ? (tx) => work(databaseFor(tx)) : work, options),
    with: (options) => databaseFor(sessionWith(session, options)),
    query: (sql, parameters) => adHocQuery(refusingUnsendable(session, sql, parameters), sql, parameters),
    execute: (sql, parameters) => adHocExecute(refusingUnsendable(session, sql, parameters), sql, parameters),
  };
  databaseSessions.set(db, session);
  return db;
}
