import type { Dependencies } from "./dependencies.js";
import type { Diagnostic } from "./diagnostic.js";
import type { JsonFacts } from "./json-facts.js";
import type { LabelFacts } from "./label-facts.js";
import type { Span } from "./location.js";
import type { Nullability } from "./nullability.js";
import type { SchemaListing } from "./listing.js";
import type { Lookalike } from "./parameter-lookalikes.js";
import type { ParameterUse } from "./parameter-use.js";
import type { PgType } from "./pg-type.js";
import type { Projection } from "./records.js";
import type { SqlFix } from "./sql-fix.js";
import type { WritableColumn } from "./whole-objects.js";
import type { WriteFacts } from "./write-facts.js";

/** A mistake in a statement. Its span is in the text that was described. */
export type SqlProblem = Omit<Diagnostic, "location"> & {
  readonly span?: Span;
  readonly casts?: readonly NeededCast[];
  /** Corrections of a misspelt name, the likeliest first. */
  readonly spellings?: readonly SqlFix[];
};

/** One `$n` of the SQL that is sent. */
export interface Placeholder extends ParameterUse {
  /** `list` stands in `in (:x)` and has an array type; `nullTest` stands in `:x is [not] null` and takes any text. */
  readonly role: "value" | "list" | "nullTest";
  readonly type: PgType;
  /** The server could not work out a type, so the SQL that is sent casts it to text. */
  readonly assumedText: boolean;
  /** What gives it its type: a cast, or the operands beside it. Absent if a cast of it may well change that type. */
  readonly typedBy?: "cast" | "operands";
  /** The narrower type that the server gave it in a COALESCE or CASE, before the SQL that is sent cast it. */
  readonly inferredType?: PgType;
}

/** A parameter without whose cast the server refuses the statement. */
export interface NeededCast extends ParameterUse {
  /** One that the server accepts, if any was found. */
  readonly type?: PgType;
}

/** A FROM item of the outermost statement, or the target of its INSERT, UPDATE, DELETE or MERGE. */
export interface FromItem {
  /** The name that the statement knows it by: its alias, else its own name. */
  readonly alias: string;
  /** The name of the table, view, CTE or function, without a schema. */
  readonly table?: string;
  /** It is a plain or partitioned table, so that no join hides inside it. */
  readonly isTable: boolean;
}

export interface ResultColumn {
  readonly label: string;
  readonly type: PgType;
  /** `star` came from `*`; `labelled` has an `AS` label, with or without the word; `plain` is any other. */
  readonly form: "star" | "labelled" | "plain";
  /** Indexes in `fromItems`: one for a column of an item, several for a merged USING column, none if computed. */
  readonly items: readonly number[];
  /** For messages, and to tell that two columns are the same one: `s.name`, or the expression's text. */
  readonly source: string;
  readonly nullability: Nullability;
  /** Of the select-list entry that gave it. */
  readonly span: Span;
  /** Only for a merged USING column. */
  readonly sides?: readonly MergedSide[];
}

/** One of the columns that USING has merged. */
export interface MergedSide {
  readonly item: number;
  /** As SQL: `s.movie_id`. */
  readonly reference: string;
  readonly nullability: Nullability;
  /** The merged column is NULL whenever this one is. */
  readonly isMirrored: boolean;
}

/** Columns that a plan may add to the select list, to tell whether a USING join matched or to compare keys. */
export interface AddedColumns {
  readonly sql: string;
  /** One for each side of a USING column that is not `isMirrored`. `sql` selects them after its own columns. */
  readonly sideColumns: readonly ResultColumn[];
  readonly comparisons?: Comparisons | undefined;
  /** The result columns that refer to a key under a nondeterministic collation, which no expression can stand for. */
  readonly looselyCollated?: readonly number[];
}

/** How to add columns by which keys can be compared, where equal values can be spelled differently. */
export interface Comparisons {
  /** The text around the added select-list entries. It includes the `sideColumns`. */
  readonly before: string;
  readonly after: string;
  /** By result column: SQL whose values are spelled alike exactly when the column's are equal. */
  readonly expressions: Readonly<Record<number, string>>;
}

/** One expression of the outermost ORDER BY. */
export interface OrderTerm {
  /** The result columns that are known to equal it in every row. */
  readonly columns: readonly number[];
  /** The FROM items whose columns alone decide it; absent if anything else can, such as `random()` or a window. */
  readonly items?: readonly number[];
}

export interface Description {
  /** What to send: `$n` for parameters, the outermost `*` expanded, no closing semicolon. */
  readonly sql: string;
  /** `$1` first. */
  readonly placeholders: readonly Placeholder[];
  readonly columns: readonly ResultColumn[];
  readonly fromItems: readonly FromItem[];
  readonly orderBy: readonly OrderTerm[];
  /** The outermost LIMIT, OFFSET or FETCH. */
  readonly limit?: Span;
  readonly addedColumns?: AddedColumns;
  readonly dependencies: Dependencies;
  readonly json: JsonFacts;
  readonly labels: LabelFacts;
  readonly lookalikes: readonly Lookalike[];
  readonly writes: WriteFacts;
}

export type DescribeResult =
  | { readonly ok: true; readonly description: Description }
  /** `parameters` lets unknown names be reported in the same run as the SQL's mistake. */
  | { readonly ok: false; readonly problem: SqlProblem; readonly parameters: readonly ParameterUse[] };

export interface TableColumn {
  readonly name: string;
  readonly type: PgType;
  readonly notNull: boolean;
  /** It has a default (its domain's too), or is an identity column that takes a value (BY DEFAULT). */
  readonly hasDefault: boolean;
  /** A generated column, or an identity column that is GENERATED ALWAYS. */
  readonly generated: boolean;
}

export type TableResult = CopyTarget & {
  /** Present if the relation exists, also where COPY cannot load it. */
  readonly writable?: readonly WritableColumn[];
};

type CopyTarget =
  /** `sqlName` is quoted, and qualified only if the user's name was. */
  | { readonly ok: true; readonly sqlName: string; readonly columns: readonly TableColumn[] }
  | { readonly ok: false; readonly problem: SqlProblem };

/** Answers questions about the user's schema. Rejects with a `DiagnosticError` if the schema cannot be had. */
export interface Describer {
  /** `text` is the user's SQL, with `:name` parameters and no `{{splices}}`. */
  describe(text: string): Promise<DescribeResult>;
  /** `name` is as SQL has it: `item`, `shop.item` or `"Item"`. */
  describeTable(name: string): Promise<TableResult>;
  listing(): Promise<SchemaListing>;
  /** Rewrites a description's `sql`, so that composite values go by their fields' names. */
  project(sql: string, projection: Projection): Promise<string | SqlProblem>;
}
