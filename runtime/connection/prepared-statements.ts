import { TYPE_IDS } from "../values/type-ids.js";
import type { Field, Parameter } from "../statement.js";

/** A statement that a connection has prepared. */
export interface Prepared {
  readonly fields: readonly Field[];
  readonly parameterTypes: readonly number[];
  /** Its result has the very types that the build saw. */
  readonly asBuilt?: boolean | undefined;
  /** It is prepared again unless this is the current generation. */
  generation: number;
  lastUsed: number;
}

/** Each one costs the server memory, and ad hoc SQL has no bound of its own. */
const MAX_PREPARED = 500;
const DISTRUSTED = -1;

let generation = 0;
let clock = 0;

export function distrust(prepared: Prepared): void {
  prepared.generation = DISTRUSTED;
}

/** What made one statement stale has most likely done the same to others, on every connection. */
export function distrustAll(): void {
  generation++;
}

/**
 * A prepared statement keeps its parameters' types when a column is widened, and would then refuse a large integer or
 * silently round a double. Such a value gets a fresh statement, which has today's types.
 */
function outgrows(typeId: number | undefined, parameter: Parameter): boolean {
  if (typeId === TYPE_IDS.int4) return Math.abs(Number(parameter)) >= 2 ** 31;
  if (typeId === TYPE_IDS.int2) return Math.abs(Number(parameter)) >= 2 ** 15;
  return typeId === TYPE_IDS.float4 && Number(Number(parameter).toPrecision(6)) !== Number(parameter);
}

/** The statements of one connection, by name. */
export class PreparedStatements {
  readonly #byName = new Map<string, Prepared>();

  /** The statement, if it can run with these parameters as it is. */
  find(name: string, parameters: readonly Parameter[]): Prepared | undefined {
    const prepared = this.#byName.get(name);
    if (prepared?.generation !== generation) return undefined;
    for (let index = 0; index < parameters.length; index++) {
      if (outgrows(prepared.parameterTypes[index], parameters[index]!)) return undefined;
    }
    prepared.lastUsed = clock++;
    return prepared;
  }

  /** Makes room for a statement. Returns the names to close before it is parsed: its own, and any that must go. */
  reserve(name: string): string[] {
    this.#byName.set(name, { fields: [], parameterTypes: [], generation: DISTRUSTED, lastUsed: clock++ });
    if (this.#byName.size <= MAX_PREPARED) return [name];
    const [oldest] = [...this.#byName].reduce((a, b) => (a[1].lastUsed < b[1].lastUsed ? a : b));
    this.#byName.delete(oldest);
    return [name, oldest];
  }

  confirm(name: string, fields: readonly Field[], parameterTypes: readonly number[], asBuilt?: boolean): void {
    this.#byName.set(name, { fields, parameterTypes, asBuilt, generation, lastUsed: clock++ });
  }
}
