import type { Output } from "../walk/scope.js";
import { isStar } from "../walk/select-list.js";
import { UNKNOWN } from "../walk/value.js";

/**
 * One output for each of the server's labels, with runs of unknown columns spelled out; nothing if the walk's outputs
 * do not fit them.
 */
export function align(outputs: readonly Output[], labels: readonly string[]): Output[] | undefined {
  const first = outputs.findIndex((output) => output.name === undefined);
  const last = outputs.findLastIndex((output) => output.name === undefined);
  const before = first < 0 ? outputs : outputs.slice(0, first);
  const after = first < 0 ? [] : outputs.slice(last + 1);
  const width = labels.length - before.length - after.length;
  if (first < 0 ? width !== 0 : width < 0) return undefined;

  // Between two runs of unknown columns, nothing says where a column belongs.
  const unknownRun: Output = first === last ? outputs[first]! : { name: undefined, value: UNKNOWN };
  const filled = labels.slice(before.length, before.length + width).map((name) => ({
    ...unknownRun,
    name,
    value: UNKNOWN,
    column: unknownRun.column && { ...unknownRun.column, name, key: `${unknownRun.column.key}.${name}` },
  }));
  const aligned = [...before, ...filled, ...after];
  // A name that the walk could not work out is no sign of a misfit.
  const fits = ({ name, entry }: Output, index: number): boolean =>
    name === labels[index] || name === "?column?" || !entry || !isStar(entry);
  return aligned.every(fits) ? aligned : undefined;
}
