import type { TemporalType, TypeUse } from "../generator/model/types.js";
import type { OutputFile } from "./file.js";
import { call, literal } from "./syntax.js";

/** A call of a runtime function that makes Temporal values, with the implementation that the declaration uses. */
export function temporalCall(file: OutputFile, routine: string, { name, polyfill }: TemporalType): string {
  const temporalClass = polyfill ? `${file.userValue(polyfill)}.${name}` : `globalThis.Temporal?.${name}`;
  return call(file.runtime(routine), literal(name), `() => ${temporalClass}`);
}

/** The runtime's function that turns a bound in a range's text into what the bound's reviver takes, if it needs one. */
export function boundFromText(file: OutputFile, { type }: TypeUse): string | undefined {
  const kind = type.kind === "literals" ? typeof type.values[0] : type.kind;
  return kind === "number" || kind === "string" ? file.runtime(`${kind}Bound`) : undefined;
}
