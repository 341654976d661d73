import { BindingError } from "../errors.js";
import type { Bind, Statement } from "../statement.js";
import { bindNullable } from "../values/bind.js";
import { adHocZone } from "../values/zone.js";
import { bindNamed, type BoundEntity } from "./binder.js";
import { encodeByKind } from "./infer.js";
import { type NamedParameter, numberParameters } from "./named-parameters.js";

/** An array binds `$1`, `$2` and so on; what a binder returns binds `:names`. */
export type AdHocParameters = readonly unknown[] | BoundEntity;

export interface AdHocCall {
  readonly statement: Statement;
  readonly bind: Bind;
}

interface Parsed {
  readonly statement: Statement;
  readonly parameters: readonly NamedParameter[];
}

const CACHE_LIMIT = 1000;
// The executor remembers a statement by its object, so one text should give one object.
const cache = new Map<string, Parsed>();

function parse(name: string, text: string, named: boolean): Parsed {
  const key = `${name}${named ? ":" : "$"}${text}`;
  let parsed = cache.get(key);
  if (!parsed) {
    const { sql, parameters } = named ? numberParameters(text) : { sql: text, parameters: [] };
    parsed = { statement: { name, sql }, parameters };
    if (cache.size >= CACHE_LIMIT) cache.delete(cache.keys().next().value!);
    cache.set(key, parsed);
  }
  return parsed;
}

/** Never throws: a mistake comes out of `bind`, so that the caller gets a rejection that names the statement. */
export function adHocCall(name: string, text: string, values: AdHocParameters = []): AdHocCall {
  try {
    if (typeof text !== "string") throw new BindingError("the SQL must be a string.");
    if (Array.isArray(values)) {
      const bind: Bind = (json) => {
        const encode = encodeByKind(json, adHocZone());
        return Array.from(values, (value, index) => bindNullable(value, `$${index + 1}`, encode));
      };
      return { statement: parse(name, text, false).statement, bind };
    }
    const entity = values as BoundEntity | null;
    if (entity?.kind !== "bound") throw new BindingError("pass an array for $1, $2…, or a binder's result for :names.");
    const { statement, parameters } = parse(name, text, true);
    return { statement, bind: (json) => parameters.map((parameter) => bindNamed(entity, parameter, json)) };
  } catch (error) {
    const bind = (): never => {
      throw error;
    };
    return { statement: { name, sql: String(text) }, bind };
  }
}
