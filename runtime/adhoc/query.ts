import { MappingError, SqlmapError } from "../errors.js";
import { query, update } from "../execution/query.js";
import type { Session } from "../execution/session.js";
import { stream } from "../execution/stream.js";
import { asIs, exactlyOne, oneOrNull } from "../fold/results.js";
import { eachRow } from "../fold/roots.js";
import { columnReader } from "../reducers/column-reader.js";
import { foldWithMapper, type KeyedFold } from "../reducers/mapper-fold.js";
import { collectWith, reduceWith } from "../reducers/reduce.js";
import type { ColumnType, EntityMapper, RowCollector, RowReducer } from "../reducers/types.js";
import type { FoldFactory } from "../fold/fold.js";
import { adHocZone } from "../values/zone.js";
import { foldCheckedAdjacent } from "./adjacent.js";
import { foldRecords } from "./records.js";
import { adHocCall, type AdHocParameters } from "./statement.js";

export type { AdHocParameters };

/** An `@Entity`'s mapper, or the type of a result's only column. */
type ResultType<T> = EntityMapper<T> | ColumnType<T>;

/** SQL that has not run yet. Each method runs it. With no `as`, each row is a record of its columns, by label. */
export interface AdHocQuery {
  list(): Promise<Record<string, unknown>[]>;
  list<T>(as: ResultType<T>): Promise<T[]>;
  /** Exactly one result, else a `NoRowsError` or a `TooManyRowsError`. */
  one(): Promise<Record<string, unknown>>;
  one<T>(as: ResultType<T>): Promise<T>;
  maybeOne(): Promise<Record<string, unknown> | null>;
  maybeOne<T>(as: ResultType<T>): Promise<T | null>;
  stream(): AsyncIterable<Record<string, unknown>>;
  /** Where rows are folded, those of one result must be adjacent. */
  stream<T>(as: ResultType<T>): AsyncIterable<T>;
  reduceRows<A, R>(reducer: RowReducer<A, R>): Promise<R[]>;
  collectRows<A, R>(collector: RowCollector<A, R>): Promise<R>;
}

/** The arguments are counted, since a mapper that an import cycle has left undefined must not give plain records. */
type As<T> = [] | [ResultType<T>];

function foldAs<T>(as: As<T>, byKey?: KeyedFold): FoldFactory<T> {
  if (as.length === 0) return foldRecords as FoldFactory<T>;
  const [type] = as;
  const { kind, decode } = Object(type) as { kind?: unknown; decode?: unknown };
  if (kind !== "column" && typeof decode !== "function") return foldWithMapper(type as EntityMapper<T>, byKey);
  return (fields) => {
    if (fields.length !== 1)
      throw new MappingError(`a column type reads one column, and the result has ${fields.length}.`);
    return eachRow(columnReader(fields, 0, type as ColumnType<T>, adHocZone()))(fields);
  };
}

export function adHocQuery(session: Session, sql: string, parameters?: AdHocParameters): AdHocQuery {
  const { statement, bind } = adHocCall("query", sql, parameters);
  const pending: AdHocQuery & Pick<Promise<never>, "then"> = {
    list: <T>(...as: As<T>) => query(session, statement, bind, foldAs(as), asIs),
    one: <T>(...as: As<T>) => query(session, statement, bind, foldAs(as), exactlyOne),
    maybeOne: <T>(...as: As<T>) => query(session, statement, bind, foldAs(as), oneOrNull),
    stream: <T>(...as: As<T>) => stream(session, statement, bind, foldAs(as, foldCheckedAdjacent)),
    reduceRows: (reducer) => query(session, statement, bind, reduceWith(reducer, adHocZone()), asIs),
    collectRows: (collector) => query(session, statement, bind, collectWith(collector, adHocZone()), exactlyOne),
    // Without this, `await db.query("delete …")` would do nothing, and say nothing.
    then: (resolve, reject) => Promise.reject<never>(notRun()).then(resolve, reject),
  };
  return pending;
}

function notRun(): SqlmapError {
  const methods = ".list, .one, .maybeOne, .stream, .reduceRows or .collectRows";
  return new SqlmapError(`db.query(…) has not run. Call ${methods} on it, or use db.execute(…) for a row count.`);
}

export function adHocExecute(session: Session, sql: string, parameters?: AdHocParameters): Promise<number> {
  const { statement, bind } = adHocCall("execute", sql, parameters);
  return update(session, statement, bind, asIs);
}
