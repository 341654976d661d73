import type { TransactionOptions } from "./options.js";
import type { RowReducer, RowView } from "./reducers/types.js";
import type { Codec } from "./values/types.js";

/**
 * A decorator that does nothing at run time: `sqlmap generate` reads it from the source. It fits any declaration, with
 * and without `experimentalDecorators`.
 */
export type Annotation = (target: unknown, context?: unknown, descriptor?: unknown) => void;

/** An annotation whose arguments, and with them its parentheses, may be left out. */
export type OptionalArguments<Arguments extends unknown[]> = ((
  target: object | undefined,
  context: string | symbol | object,
  descriptor?: unknown,
) => void) &
  ((target: { readonly prototype: unknown }) => void) &
  ((...args: Arguments) => Annotation);

/** A statement's SQL, or the path of a file that holds it, relative to the declaration. */
export type SqlSource = string | { file: string };

const inert: Annotation = () => {};
const takingArguments = (): Annotation => inert;
// Used bare, a decorator gets a class or several arguments; these annotations take neither.
const eitherWay = ((...args: unknown[]) =>
  args.length > 1 || typeof args[0] === "function" ? undefined : inert) as OptionalArguments<never>;

/** The property identifies its entity when rows are folded. Several make a composite key. */
export const PrimaryKey = eitherWay as OptionalArguments<[]>;

/** The property's exact column name, for both directions or for each. It beats the naming strategy. */
export const ColumnName: (name: string | { read?: string; write?: string }) => Annotation = takingArguments;

/**
 * An array or Set that is folded from joined rows. The namespace defaults to the property's name. With `prefix` it takes
 * the columns whose names start so; with `parentKey`, the rows whose property of that name has this object's key.
 */
export const OneToMany = eitherWay as OptionalArguments<
  [namespace?: string | { prefix: string } | { parentKey: string | readonly string[] }]
>;

/** One nested object. The namespace defaults to the property's name. With `prefix` it takes the columns that start so. */
export const OneToOne = eitherWay as OptionalArguments<[namespace?: string | { prefix: string }]>;

/** One column of JSON. `binary` is for bytea; `empty` is JSON text that is written for null and read for NULL. */
export const StoredAsJson = eitherWay as OptionalArguments<[options?: { binary?: boolean; empty?: string }]>;

/** The property is neither bound nor mapped. */
export const Ignore = eitherWay as OptionalArguments<[]>;

/** Converts the property, or every value of the type, with an exported codec. */
export const UseCodec: <T>(codec: Codec<T>) => Annotation = takingArguments;

/** The naming strategy for the type's own and inherited properties. */
export const Naming: (strategy: string) => Annotation = takingArguments;

/** Also generates a mapper and a binder for the type, for reducers and ad hoc SQL. */
export const Entity = eitherWay as OptionalArguments<[]>;

/** Builds instances with this static method instead of the constructor. */
export const Creator = eitherWay as OptionalArguments<[]>;

/** A statement that returns rows. */
export const SqlQuery: (sql: SqlSource) => Annotation = takingArguments;

/** A statement that changes rows. It returns nothing, a count, a flag, or the rows of its RETURNING. */
export const SqlUpdate: (sql: SqlSource) => Annotation = takingArguments;

/** A statement that runs once for each item of its array arguments, all or nothing. */
export const SqlBatch: (sql: SqlSource) => Annotation = takingArguments;

/** Loads the method's argument into a table through COPY, all or nothing. */
export const SqlCopy: (table: string, options?: { columns?: readonly string[] }) => Annotation = takingArguments;

/** Builds the statement's results with an exported reducer. */
export const UseRowReducer: <A, R>(reducer: RowReducer<A, R>) => Annotation = takingArguments;

/** Builds one result from each row with an exported function. */
export const UseRowMapper: (mapper: (row: RowView) => unknown) => Annotation = takingArguments;

/** The result's own properties take the columns whose names start so. */
export const ColumnPrefix: (prefix: string) => Annotation = takingArguments;

/** The column that gives the keys of a returned Map. */
export const KeyColumn: (label: string) => Annotation = takingArguments;

/** The column that gives the values of a returned Map. Without it, the whole row does. */
export const ValueColumn: (label: string) => Annotation = takingArguments;

/** The named array parameter is one value, not batch items. With no name: the returned array is one column. */
export const SingleValue = eitherWay as OptionalArguments<[parameter?: string]>;

/** Trusts that these columns are never NULL. They are still checked at run time. */
export const NotNull: (...labels: [string, ...string[]]) => Annotation = takingArguments;

/** Silences the warnings with these codes for a statement, a property, a type or a DAO. */
export const AllowWarning: (...codes: [string, ...string[]]) => Annotation = takingArguments;

/** Runs a DAO class's method in a transaction, with `this` bound to it. */
export const Transaction = eitherWay as OptionalArguments<[options?: TransactionOptions]>;
