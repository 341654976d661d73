import { columnsLabelled } from "../../runtime/naming/labels.js";
import type { Located, StatementModel } from "../model/declarations.js";
import type { Variable } from "../model/dependencies.js";
import type { Description, ResultColumn } from "../model/description.js";
import { fieldNamesIn, type PgType } from "../model/pg-type.js";
import { locate, type Location, type SqlText } from "../model/location.js";
import type { ColumnPlan } from "../model/result-plan.js";
import { allowsAbsence } from "../model/properties.js";
import { addableAt } from "../model/table-keys.js";
import type { EntityType, PropertyModel } from "../model/types.js";
import type { PlanContext } from "./context.js";
import { pairingProblem } from "./conversion-checks.js";
import { conversionFor, waysOut } from "./conversion.js";
import { type Declared, nullFixes } from "./fixes/nulls.js";
import { argumentFixes } from "./fixes/arguments.js";
import { withTimes } from "./json-times.js";
import { columnMismatch, columnTie, nullableColumn, unknownLabel } from "./problems/mapping.js";
import { offering, type Problem } from "./problems/problem.js";
import { rowRemedy } from "./result-remedies.js";
import type { Unfilled } from "./unfilled/unfilled.js";

/** What is known about the NULLs of a row, at one place in the result's tree. */
export interface NullFacts {
  /** The outer joins that matched; `all` where the analysis cannot tell which did. */
  readonly matched: ReadonlySet<number> | "all";
  /** Columns whose own NULLs mean something other than a NULL value here. */
  readonly excused: ReadonlySet<number>;
}

export const NO_NULL_FACTS: NullFacts = { matched: new Set(), excused: new Set() };

export interface Target extends Declared {
  readonly json?: PropertyModel["json"];
  /** For types that do not fit, where more is known than the two types. */
  readonly remedy?: string | undefined;
  /** It is one of the values of a collection, so that the declared type is not the place for `| null`. */
  readonly isElement?: boolean;
}

/** One pairing of a column with a declared type. */
export interface ColumnRead {
  readonly plan: ColumnPlan;
  readonly target: Target;
  readonly nullFacts: NullFacts;
  /** `@NotNull` names the column. */
  readonly isTrusted: boolean;
}

/** The columns of one described statement. */
export class Columns {
  readonly description: Description;
  readonly statement: StatementModel;
  readonly context: PlanContext;
  readonly sql: SqlText;
  readonly reads: ColumnRead[] = [];
  /** The columns that fill something, or tell its values apart. */
  readonly taken = new Set<number>();
  /** The FROM items that nested properties have claimed. */
  readonly claimedItems = new Set<number>();
  readonly rootEntities: EntityType[] = [];
  readonly unfilled: Unfilled[] = [];
  /** The key columns that are compared by an added column. */
  readonly compared: number[] = [];
  private readonly trusted: ReadonlySet<number>;

  constructor(statement: StatementModel, sql: SqlText, description: Description, context: PlanContext) {
    this.statement = statement;
    this.sql = sql;
    this.description = description;
    this.context = context;
    // A label that only a record's field has is for the planner of that record.
    const fields = description.columns.flatMap(({ type }) => fieldNamesIn(type));
    const isOwn = ({ value }: Located<string>): boolean =>
      !fields.includes(value) || description.columns.some(({ label }) => label === value);
    const named = statement.notNull.filter(isOwn).flatMap((label) => this.allLabelled(label));
    const sides = named.flatMap((index) => this.at(index).items.flatMap((item) => this.sideOf(index, item) ?? []));
    this.trusted = new Set([...named, ...sides]);
  }

  /** An index past the statement's own columns is one of the added `sideColumns`; a negative one is an addable key. */
  at(index: number): ResultColumn {
    const { columns, addedColumns, dependencies } = this.description;
    return (
      columns[index] ?? addableAt(index, dependencies.tableKeys) ?? addedColumns!.sideColumns[index - columns.length]!
    );
  }

  /** A column that is NULL exactly when a FROM item's side of this one is; undefined if the result has none. */
  sideOf(index: number, item: number | undefined): number | undefined {
    const { columns, addedColumns } = this.description;
    const side = this.at(index).sides?.find((one) => one.item === item);
    if (!side || side.isMirrored) return index;
    const sideColumn = addedColumns?.sideColumns.findIndex(({ source }) => source === side.reference) ?? -1;
    return sideColumn < 0 ? undefined : columns.length + sideColumn;
  }

  /** The label that users know a column by: an added side of a USING column goes by that column's. */
  labelOf(index: number): string {
    const { source, label } = this.at(index);
    const merged = this.description.columns.find(({ sides }) => sides?.some(({ reference }) => reference === source));
    return index < this.description.columns.length ? label : merged!.label;
  }

  variableAt(index: number): Variable {
    const { columns, items, tableKeys } = this.description.dependencies;
    // An added side of a USING column shows whether a FROM item is there.
    return columns[index] ?? addableAt(index, tableKeys)?.variable ?? items[this.at(index).items[0]!]!;
  }

  locationOf(index: number): Location {
    return locate(this.sql, this.at(index).span);
  }

  /** Reports a problem of the statement as a whole. */
  fail(problem: Problem): undefined {
    this.context.report(problem, this.statement.location);
    return undefined;
  }

  /** The one column that an annotation names. */
  labelled(label: Located<string>): number | undefined {
    const found = this.allLabelled(label);
    if (found.length <= 1) return found[0];
    this.context.report(
      columnTie(
        this.context.subject,
        `"${label.value}"`,
        found.map((index) => this.at(index)),
      ),
      label.location,
    );
    return undefined;
  }

  /** Why a column can be NULL; undefined unless it is known that it can. */
  whyNull(index: number, { matched, excused }: NullFacts): string | undefined {
    if (this.trusted.has(index)) return undefined;
    const { own, reason, nulledBy } = this.at(index).nullability;
    if (own === "can-be" && !excused.has(index)) return reason ?? "its expression can give NULL";
    return matched === "all" ? undefined : nulledBy.find(({ id }) => !matched.has(id))?.reason;
  }

  /** Pairs a column with a declared type, and checks the pair. */
  read(index: number, target: Target, nullFacts: NullFacts): ColumnPlan | undefined {
    const { name, use, json, remedy, concerns } = target;
    this.taken.add(index);
    const { subject } = this.context;
    const column = this.at(index);
    const { type } = column;
    const report = (problem: Problem): void => this.context.report({ ...problem, concerns }, this.locationOf(index));
    const conversion = conversionFor(use, type, "read", json);
    if (!conversion) {
      report(columnMismatch(subject, column, name, use, remedy ?? rowRemedy(use, type) ?? waysOut(use, type, json)));
      return undefined;
    }
    const mayNarrow = (labelled: PgType): boolean => this.mentions(labelled);
    const problem = pairingProblem({ conversion, type, direction: "read", target: name, mayNarrow }, this.context);
    if (problem) report(problem);
    const reason = allowsAbsence(use) || json?.empty !== undefined ? undefined : this.whyNull(index, nullFacts);
    if (reason)
      report({
        ...nullableColumn(subject, column, name, use, reason, target.isElement),
        ...offering(nullFixes(target)),
      });
    const timed = withTimes(conversion, this.description.json.columns[index] ?? [], this.context.names);
    const plan: ColumnPlan = { kind: "column", index, use, conversion: timed };
    this.reads.push({ plan, target, nullFacts, isTrusted: this.trusted.has(index) });
    return plan;
  }

  /** A statement that has one of an enum's labels, or a parameter of its type, may be filtering on it. */
  private mentions(type: PgType): boolean {
    const { sql, placeholders } = this.description;
    const labels = type.kind === "enum" ? type.labels : [];
    const literals = sql.match(/'[^']*'/g) ?? [];
    const isSameEnum = (other: PgType): boolean =>
      other.kind === "array"
        ? isSameEnum(other.element)
        : other.kind === "enum" && other.labels.join() === labels.join();
    return (
      literals.some((literal) => literal.split(/['{},"]/).some((word) => labels.includes(word))) ||
      placeholders.some((placeholder) => isSameEnum(placeholder.type))
    );
  }

  private allLabelled(label: Located<string>): number[] {
    const { value, location } = label;
    const labels = this.description.columns.map(({ label }) => label);
    const found = columnsLabelled(value, labels);
    if (found.length === 0) {
      const fixes = offering(argumentFixes(label, labels));
      this.context.report({ ...unknownLabel(this.context.subject, value, labels), ...fixes }, location);
    }
    return found;
  }
}
