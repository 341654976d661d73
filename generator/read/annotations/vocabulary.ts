import type { Located, StatementAction, TransactionMethod } from "../../model/declarations.js";
import type { PropertyModel } from "../../model/types.js";
import { fail } from "../problems/problem.js";
import { emptyIsNotJson } from "../problems/types.js";
import type { Arguments } from "./arguments.js";
import type { Place } from "./places.js";
import { relation } from "./relation.js";

interface Definition<T> {
  readonly on: readonly Place[];
  /** Examples of its arguments, for messages; "" stands for none. */
  readonly forms: readonly string[];
  readonly parse: (given: Arguments) => T;
}

const define = <T>(on: readonly Place[], forms: readonly string[], parse: (given: Arguments) => T): Definition<T> => ({
  on,
  forms,
  parse,
});

const marker = (place: Place): Definition<unknown> => define([place], [""], (given) => given.constants(0, 0));
const oneName = (given: Arguments): Located<string> => given.name(given.constants(1, 1)[0]!);
const someNames = (given: Arguments): Located<string>[] => given.constants(1, Infinity).map((name) => given.name(name));
const optionalName = (given: Arguments): Located<string> | undefined =>
  given.constants(0, 1).map((name) => given.name(name))[0];
const statement = (kind: "query" | "update" | "batch"): Definition<StatementAction> =>
  define(["statement"], ['("…")', '({ file: "./query.sql" })'], (given) => ({ kind, sql: given.sql() }));

export const VOCABULARY = {
  PrimaryKey: marker("property"),
  ColumnName: define(["property"], ['("name")', '({ read: "a", write: "b" })'], columnName),
  OneToMany: define(["property"], ["", '("namespace")', '({ prefix: "p_" })', '({ parentKey: "parentId" })'], (given) =>
    relation(given, "many"),
  ),
  OneToOne: define(["property"], ["", '("namespace")', '({ prefix: "p_" })'], (given) => relation(given, "one")),
  StoredAsJson: define(["property"], ["", '({ binary: true, empty: "[]" })'], jsonOptions),
  Ignore: marker("property"),
  UseCodec: define(["property", "type", "enum"], ["(codec)"], (given) => given.reference()),
  Naming: define(["type"], ['("snake_case")'], oneName),
  Entity: marker("type"),
  Creator: marker("factory"),
  SqlQuery: statement("query"),
  SqlUpdate: statement("update"),
  SqlBatch: statement("batch"),
  SqlCopy: define(["statement"], ['("table")', '("table", { columns: ["a", "b"] })'], copyAction),
  UseRowReducer: define(["statement"], ["(reducer)"], (given) => given.reference()),
  UseRowMapper: define(["statement"], ["(mapper)"], (given) => given.reference()),
  ColumnPrefix: define(["statement"], ['("c_")'], oneName),
  KeyColumn: define(["statement"], ['("label")'], oneName),
  ValueColumn: define(["statement"], ['("label")'], oneName),
  SingleValue: define(["statement"], ["", '("parameter")'], (given) => [optionalName(given)]),
  NotNull: define(["statement"], ['("label", …)'], someNames),
  AllowWarning: define(["statement", "property", "type", "enum", "factory", "method"], ['("code", …)'], someNames),
  Transaction: define(
    ["method"],
    ["", '({ isolation: "serializable", readOnly: false, retries: 3 })'],
    transactionOptions,
  ),
};

export type AnnotationName = keyof typeof VOCABULARY;

/** The annotations of one declaration, with their arguments. */
export type Annotations = {
  readonly [Name in AnnotationName]?: Located<ReturnType<(typeof VOCABULARY)[Name]["parse"]>>;
};

export const NAMES = Object.keys(VOCABULARY) as AnnotationName[];
export const REPEATABLE: readonly AnnotationName[] = ["NotNull", "SingleValue", "AllowWarning"];
export const STATEMENTS = ["SqlQuery", "SqlUpdate", "SqlBatch", "SqlCopy"] as const;
export const STATEMENT_OPTIONS = [
  "UseRowReducer",
  "UseRowMapper",
  "ColumnPrefix",
  "KeyColumn",
  "ValueColumn",
  "SingleValue",
  "NotNull",
] as const;

export function isAnnotationName(name: string): name is AnnotationName {
  return Object.hasOwn(VOCABULARY, name);
}

const KNOWN_TAG = new RegExp(`@(${NAMES.join("|")})\\b`);

/** Whether a text has one of the annotations, by its own name, anywhere. */
export function namesAnnotation(text: string): boolean {
  return KNOWN_TAG.test(text);
}

export function usageOf(name: AnnotationName): string {
  return VOCABULARY[name].forms.map((form) => `@${name}${form}`).join(" or ");
}

function columnName(given: Arguments): PropertyModel["columnName"] {
  const argument = given.constants(1, 1)[0]!;
  const { read, write } =
    argument.kind === "object" ? given.options(argument, ["read", "write"]) : { read: argument, write: argument };
  if (!read && !write) given.refuse("names no column", argument.location);
  return { ...(read && { read: given.name(read).value }), ...(write && { write: given.name(write).value }) };
}

function jsonOptions(given: Arguments): NonNullable<PropertyModel["json"]> {
  const options = given.options(given.constants(0, 1)[0], ["binary", "empty"]);
  const binary = options.binary !== undefined && given.flag(options.binary);
  if (!options.empty) return { binary };
  const empty = given.name(options.empty);
  try {
    JSON.parse(empty.value);
  } catch {
    fail(emptyIsNotJson(empty.location, given.subject));
  }
  return { binary, empty: empty.value };
}

function copyAction(given: Arguments): StatementAction {
  const [name, options] = given.constants(1, 2);
  const table = given.name(name!);
  const { columns } = given.options(options, ["columns"]);
  if (!columns) return { kind: "copy", table };
  if (columns.kind !== "array" || columns.value.length === 0)
    given.refuse("needs a list of columns here", columns.location);
  return { kind: "copy", table, columns: columns.value.map((column) => given.name(column)) };
}

const ISOLATION_LEVELS = ["read committed", "repeatable read", "serializable"];

function transactionOptions(given: Arguments): TransactionMethod["options"] {
  const { isolation, readOnly, retries } = given.options(given.constants(0, 1)[0], [
    "isolation",
    "readOnly",
    "retries",
  ]);
  if (isolation && !ISOLATION_LEVELS.includes(given.name(isolation).value)) {
    given.refuse(`needs one of ${ISOLATION_LEVELS.map((level) => `"${level}"`).join(", ")} here`, isolation.location);
  }
  if (retries && (retries.kind !== "number" || !Number.isInteger(retries.value) || retries.value < 0)) {
    given.refuse("needs a whole number, 0 or more, here", retries.location);
  }
  return {
    ...(isolation && { isolation: given.name(isolation).value }),
    ...(readOnly && { readOnly: given.flag(readOnly) }),
    ...(retries && { retries: retries.value }),
  };
}
