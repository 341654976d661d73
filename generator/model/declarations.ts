import type { Allowing } from "./diagnostic.js";
import type { Location, SqlText } from "./location.js";
import type { ExportRef, TypeUse } from "./types.js";
import type { SourceLayout, TypeSlot } from "./untyped.js";

/** What one source file declares. It gives one output file. */
export interface ModuleModel {
  /** An absolute path. */
  readonly file: string;
  readonly daos: readonly DaoModel[];
  readonly entities: readonly EntityDeclaration[];
  readonly importStyle: ImportStyle;
  /** Those without a return type are in no DAO. */
  readonly untyped?: readonly UntypedStatement[];
}

/** How the project spells relative imports: `./x.js`, `./x.ts` or `./x`. */
export type ImportStyle = "js" | "ts" | "bare";

/** A type that is marked `@Entity`. */
export interface EntityDeclaration {
  readonly name: string;
  readonly location: Location;
  /** An entity or a union, with its `ref`. */
  readonly use: TypeUse;
}

export interface DaoModel extends Allowing {
  readonly name: string;
  readonly location: Location;
  readonly ref: ExportRef;
  readonly statements: readonly StatementModel[];
  /** Absent for an interface or a type alias. */
  readonly class?: DaoClass;
}

export interface DaoClass {
  readonly constructorArguments: "none" | "optional" | "required";
  readonly transactions: readonly TransactionMethod[];
  /**
   * The class or a base has `#private` members, or functions that keep the first `this` (arrow functions in
   * initializers or the constructor, `bind(this)`), so that no other object can stand in for an instance.
   */
  readonly needsOwnThis: boolean;
  /** Callers get a proxy, which keeps their calls out of the transactions that `this` is in. */
  readonly outerProxy?: true;
}

export interface TransactionMethod {
  readonly name: string;
  /** The annotation's options, evaluated. */
  readonly options: Readonly<Record<string, string | number | boolean>>;
}

export interface Located<T> {
  readonly value: T;
  readonly location: Location;
}

/** What is known of a statement even if its declaration has errors. */
export interface StatementDraft {
  /** The member's name. */
  readonly name: string;
  /** Of the member's name. */
  readonly location: Location;
  readonly action: StatementAction;
  readonly parameters: readonly ParameterModel[];
}

/** A statement that lacks its return type, or the type of a parameter. */
export interface UntypedStatement extends StatementDraft {
  /** Absent if the return type is declared. */
  readonly returnSlot?: TypeSlot | undefined;
  /** By position; empty where the type is declared. */
  readonly parameterSlots: readonly (TypeSlot | undefined)[];
  readonly source: SourceLayout;
  /** The annotations that bear on the return type. */
  readonly notNull: readonly string[];
  readonly keyColumn?: string | undefined;
  readonly valueColumn?: string | undefined;
  readonly singleValueResult: boolean;
  /** An annotation under which the SQL does not decide the return type. */
  readonly shapedBy?: string | undefined;
}

export interface StatementModel extends StatementDraft, Allowing {
  readonly returns: ReturnModel;
  readonly handler?: RowHandler;
  readonly columnPrefix?: Located<string>;
  readonly keyColumn?: Located<string>;
  readonly valueColumn?: Located<string>;
  /** `@SingleValue` with no argument. */
  readonly singleValueResult: boolean;
  readonly notNull: readonly Located<string>[];
}

export type StatementAction =
  | { readonly kind: "query" | "update" | "batch"; readonly sql: SqlText }
  | { readonly kind: "copy"; readonly table: Located<string>; readonly columns?: readonly Located<string>[] };

export interface ParameterModel {
  /** Absent for a destructured parameter. */
  readonly name?: string;
  readonly location: Location;
  readonly use: TypeUse;
  readonly rest: boolean;
  /** `@SingleValue` names it. */
  readonly singleValue: boolean;
}

export interface ReturnModel {
  /** `Promise<T>` or `AsyncIterable<T>`. */
  readonly kind: "promise" | "stream";
  /** The `T`. */
  readonly use: TypeUse;
  readonly location: Location;
}

/** `@UseRowReducer` or `@UseRowMapper`, whose result type is known to fit the method. */
export interface RowHandler {
  readonly kind: "reducer" | "mapper";
  readonly ref: ExportRef;
  readonly location: Location;
  /**
   * What one result is to the return type: an `element` of the array, Set or stream, or a value of the Map; the
   * `whole` of it; an element of one of the Map's arrays (`grouped`); or a `[key, value]` `entry` of the Map.
   * `container` is a reducer whose container is the returned Map, as `mapReducer` has it, and has no `@KeyColumn`.
   */
  readonly gives: "element" | "whole" | "grouped" | "entry" | "container";
}
