import type { Node, RangeVar } from "libpg-query";
import type { Location, Span } from "../../model/location.js";
import { nameOf } from "../../sql/identifiers.js";
import { byteOffsets } from "../../sql/offsets.js";
import type { Parser } from "../../sql/parser.js";
import type { LoadPlan } from "../load-plan.js";
import { sourceOffset, type Step } from "../script/step.js";

export interface ObjectName {
  readonly schema: string;
  readonly name: string;
}

/** One parsed statement of the schema's files. */
export interface Change {
  readonly tree: Node;
  /** Its step's place in the history. */
  readonly index: number;
  readonly searchPath: readonly string[];
  /** Where the statement first has this name, from a `location` of its tree on. */
  locate(name: string, from?: number): Location;
}

interface Entry {
  readonly step: Step;
  readonly searchPath: readonly string[];
  readonly lowerCase: string;
  changes?: Change[];
}

const DEFINES = /^(?:create|alter|drop|do|select .* into)\b/;
const IN_BLOCK = /\b(?:create|alter|drop)\s+(?:or\s+replace\s+)?(?:table|view|materialized|function)\b[^;]*/gi;

/** The statements that made a schema. Each is parsed when a name that it mentions is first asked for. */
export class History {
  readonly #entries: Entry[] = [];
  readonly #parser: Parser;

  constructor({ steps, loadPath }: LoadPlan, parser: Parser) {
    this.#parser = parser;
    const namesIn = (list: string): string[] =>
      (parser.scan(list.replaceAll("'", "")) ?? []).filter(({ kind }) => kind !== "symbol").map(nameOf);
    const first = namesIn(loadPath);
    let [searchPath, committed] = [first, 0];
    for (const step of steps) {
      const { action, outline, sql, location } = step;
      if (action === "rollback") this.#entries.length = committed;
      if (action === "begin" || action === "commit" || action === "reset") committed = this.#entries.length;
      if (action === "reset" || /^(?:reset (?:all|search_path)|set .*search_path (?:=|to) default)$/.test(outline))
        searchPath = first;
      else if (/^set (?:session |local )?(?:"?search_path|schema)/.test(outline))
        searchPath = namesIn(/(?:search_path"?\s*(?:=|to\b)|schema)(.*)/is.exec(sql)?.[1] ?? "");
      else if (location && action !== "check" && DEFINES.test(outline))
        this.#entries.push({ step, searchPath, lowerCase: sql.toLowerCase() });
    }
  }

  /** The changes before a step that mention a name, the latest first. */
  *mentioning(name: string, before: number): Generator<Change> {
    const text = name.toLowerCase().replaceAll('"', '""');
    for (let index = Math.min(before, this.#entries.length) - 1; index >= 0; index--) {
      const entry = this.#entries[index]!;
      if (entry.lowerCase.includes(text)) yield* (entry.changes ??= this.#parse(entry, index).reverse());
    }
  }

  #parse({ step, searchPath }: Entry, index: number): Change[] {
    const parts: Span[] = /^do\b/.test(step.outline)
      ? [...step.sql.matchAll(IN_BLOCK)].map((match) => ({ start: match.index, end: match.index + match[0].length }))
      : [{ start: 0, end: step.sql.length }];
    return parts.flatMap(({ start, end }) => {
      const text = step.sql.slice(start, end);
      const parsed = this.#parser.parse(text);
      const locate = (name: string, from = 0): Location => {
        const offset = byteOffsets(text)(from);
        const tokens = this.#parser.scan(text)!;
        const token = tokens.find((one) => one.start >= offset && nameOf(one) === name) ?? tokens[0]!;
        const inFile = (at: number): number => step.location!.start + sourceOffset(step, start + at);
        return { file: step.location!.file, start: inFile(token.start), end: inFile(token.end) };
      };
      return Array.isArray(parsed) ? parsed.map(({ stmt }) => ({ tree: stmt!, index, searchPath, locate })) : [];
    });
  }
}

export function partsOf({ schemaname, relname = "" }: RangeVar = {}): string[] {
  return schemaname === undefined ? [relname] : [schemaname, relname];
}

/** Whether a name, as a change spells it, can mean this object. */
export function means(parts: readonly string[], { schema, name }: ObjectName, searchPath: readonly string[]): boolean {
  return parts.at(-1) === name && (parts.length > 1 ? parts.at(-2) === schema : searchPath.includes(schema));
}

/** A new object goes into the first schema of the path. */
export function creates(parts: readonly string[], object: ObjectName, { searchPath }: Change): boolean {
  return means(parts, object, searchPath.filter((schema) => schema !== "$user").slice(0, 1));
}
