import { eachRow } from "../fold/roots.js";
import type { FoldFactory } from "../fold/fold.js";
import type { Field } from "../statement.js";
import type { Zone } from "../values/zone.js";
import { Accumulation, type Accumulator } from "./accumulation.js";
import { ResultReaders } from "./row-view.js";
import type { RowCollector, RowReducer, RowView } from "./types.js";

/**
 * A reducer that gathers its results in a Map, and returns them in the order in which they were added.
 *
 * @example
 * export const byId = mapReducer<number, Contact>((contacts, row) => {
 *   contacts.set(row.getColumn("id", column.number), row.getRow(contactMapper));
 * });
 */
export function mapReducer<K, V>(accumulate: (map: Map<K, V>, row: RowView) => void): RowReducer<Map<K, V>, V> {
  return { container: () => new Map(), accumulate, results: (map) => map.values() };
}

/** A returned Map makes a fold for each key, and all of them share one result's readers. */
function sharedReaders(zone: Zone): (fields: readonly Field[]) => ResultReaders {
  let readers: ResultReaders | undefined;
  return (fields) => (readers?.fields === fields ? readers : (readers = new ResultReaders(fields, zone)));
}

function accumulating<A, R>(accumulator: Accumulator<A>, results: (container: A) => R[], zone: Zone): FoldFactory<R> {
  const readersOf = sharedReaders(zone);
  return (fields) => {
    const readers = readersOf(fields);
    const accumulation = new Accumulation(accumulator);
    return { add: (row) => readers.withView(row, accumulation.add), finish: () => results(accumulation.container) };
  };
}

export function reduceWith<A, R>(reducer: RowReducer<A, R>, zone: Zone = "utc"): FoldFactory<R> {
  return accumulating(reducer, (container) => [...reducer.results(container)], zone);
}

/** For a method that returns the Map that its reducer fills. */
export function reduceToContainer<A>(reducer: RowReducer<A, unknown>, zone: Zone = "utc"): FoldFactory<A> {
  return accumulating(reducer, (container) => [container], zone);
}

export function collectWith<A, R>(collector: RowCollector<A, R>, zone: Zone): FoldFactory<R> {
  return accumulating(collector, (container) => [collector.finish(container)], zone);
}

export function mapWith<T>(map: (row: RowView) => T, zone: Zone = "utc"): FoldFactory<T> {
  const readersOf = sharedReaders(zone);
  return (fields) => {
    const readers = readersOf(fields);
    return eachRow((row) => readers.withView(row, map))(fields);
  };
}
