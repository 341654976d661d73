// The declarations that sqlmap writes for columns, where the user has written none.
import { matches } from "../../runtime/naming/labels.js";
import { NAMING_STRATEGIES } from "../../runtime/naming/strategies.js";
import { isJsonType } from "../../runtime/values/table.js";
import type { PgType } from "../model/pg-type.js";
import { builtInName, declarableTypes } from "./conversion.js";
import { extensionName, isVectorType } from "./rich-types.js";

export interface DefaultType {
  readonly text: string;
  /** The names that `text` needs from "sqlmap". */
  readonly imports: readonly string[];
}

export interface DefaultProperty {
  readonly name: string;
  /** The `@ColumnName` tag, where the name alone would not lead to the column and to no other. */
  readonly tag?: string;
}

/** The column that the config's `naming` gives for a property; undefined where names match loosely. */
export type Naming = (property: string) => string | undefined;

const plain = (text: string): DefaultType => ({ text, imports: [] });

/** The first type that docs/types.md lists, but `Date` for a timestamp and a union for an enum. It has no `| null`. */
export function defaultTypeOf(type: PgType, naming?: Naming): DefaultType {
  const around = (part: PgType, wrap: (text: string) => string): DefaultType => {
    const { text, imports } = defaultTypeOf(part, naming);
    return { text: wrap(text), imports };
  };
  if (type.kind === "enum") return plain(type.labels.map((label) => JSON.stringify(label)).join(" | ") || "string");
  if (type.kind === "array") {
    const isUnion = type.element.kind === "enum" && type.element.labels.length > 1;
    return around(type.element, (text) => (isUnion ? `(${text})[]` : `${text}[]`));
  }
  if (type.fields?.length) return objectType(type.fields, naming);
  if (type.subtype && !holdsFields(type.subtype))
    return { text: `PgRange<${defaultTypeOf(type.subtype).text}>`, imports: ["PgRange"] };
  if (type.range && !holdsFields(type.range)) return around(type.range, (text) => `${text}[]`);
  if (isVectorType(type)) return plain("number[]");
  if (extensionName(type) === "hstore") return plain("Record<string, string | null>");
  const name = builtInName(type);
  if (isJsonType(name)) return plain("unknown");
  return plain(name === "timestamp" || name === "timestamptz" ? "Date" : declarableTypes(type)[0]!);
}

/** `unknown` has null in it already. */
export const orNull = (text: string): string => (text === "unknown" ? text : `${text} | null`);

function holdsFields(type: PgType): boolean {
  const part = type.kind === "array" ? type.element : type.subtype;
  return type.fields !== undefined || (part !== undefined && holdsFields(part));
}

/** No constraint keeps NULL out of a composite value's fields. */
function objectType(fields: NonNullable<PgType["fields"]>, naming: Naming | undefined): DefaultType {
  const types = fields.map(({ type }) => defaultTypeOf(type, naming));
  const members = defaultProperties(
    fields.map(({ name }) => name),
    naming,
  ).map(({ name, tag }, index) => `${tag ? `/** ${tag} */ ` : ""}${name}: ${orNull(types[index]!.text)}`);
  // The compiler gives a doc comment to a member only if it starts a line.
  const text = members.some((member) => member.startsWith("/**"))
    ? `{\n${members.join(";\n")};\n}`
    : `{ ${members.join("; ")} }`;
  return { text, imports: [...new Set(types.flatMap(({ imports }) => imports))] };
}

/** The letters and digits of a name in camelCase or PascalCase, as an identifier. */
export function identifierOf(name: string, style: "camelCase" | "PascalCase"): string {
  const cased = NAMING_STRATEGIES[style]!(name.replace(/\P{ID_Continue}/gu, "_"));
  return /^\p{ID_Start}/u.test(cased) ? cased : `_${cased}`;
}

/** Always an identifier. Every object inherits `constructor` and its like, so a property so named could not be left out. */
export function propertyNameOf(column: string): string {
  const name = identifierOf(column, "camelCase");
  return name in Object.prototype ? `${name}_` : name;
}

/** A property for each of the columns of one row. Of those that would share a name, the first keeps it. */
export function defaultProperties(columns: readonly string[], naming?: Naming): DefaultProperty[] {
  const wanted = columns.map(propertyNameOf);
  const taken = new Set(wanted);
  return columns.map((column, index) => {
    let name = wanted[index]!;
    if (wanted.indexOf(name) < index) {
      for (let number = 2; taken.has(name); number++) name = `${wanted[index]}_${number}`;
      taken.add(name);
    }
    const named = { name, column: naming?.(name) };
    const found = columns.filter((other) => matches(named, other));
    if (found.length === 1 && found[0] === column) return { name };
    // Neither the end of the comment nor a tag may show in the string.
    const escape = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return { name, tag: `@ColumnName(${JSON.stringify(column).replace(/(?<=\*)\/|[@`\u2028\u2029]/g, escape)})` };
  });
}
