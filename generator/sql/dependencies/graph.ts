import { Closure } from "../../model/closure.js";
import {
  CONSTANTS,
  present,
  same,
  type Fact,
  type InnerLimit,
  type ItemColumn,
  type MultipliedAggregate,
  type Rule,
  type Side,
  type Variable,
  type VariableRange,
} from "../../model/dependencies.js";
import type { FromItem } from "../../model/description.js";
import type { Relation } from "../catalog.js";

/** A table's row, which its columns follow in order. */
export interface TableRow {
  readonly row: Variable;
  readonly relation: Relation;
  readonly alias: string;
  readonly withChildTables: boolean;
}

/** Collects a statement's variables and rules. Each rule is about the rows in which the current side is present. */
export class Graph {
  readonly rules: Rule[] = [];
  readonly sides: Side[] = [];
  readonly tables: TableRow[] = [];
  readonly innerLimits: InnerLimit[] = [];
  readonly aggregates: (MultipliedAggregate & { readonly variable: Variable })[] = [];
  /** The side that each FROM item is on. */
  readonly itemSides = new Map<FromItem, Variable>();
  readonly itemColumns = new Map<FromItem, ItemColumn[]>();
  readonly itemRows = new Map<FromItem, readonly Variable[]>();
  /** Pairs that some condition equates. A parameter is given by its number, as text. */
  readonly equalities: (readonly [Variable | string, Variable | string])[] = [];
  /** What each expression is computed from. */
  readonly inputs = new Map<Variable, readonly Variable[]>();
  /** For a column in a partial index's WHERE, a variable that is present once a condition tests the column. */
  readonly tests = new Map<Variable, Variable>();
  /** Those that a condition compares with another column by `<` or `>`. */
  readonly ranked = new Set<Variable>();
  /** The alias of the FROM item that a row variable belongs to. */
  readonly aliases = new Map<Variable, string>();
  /** Each variable that the SQL has named so far, in order. */
  readonly named: Variable[] = [];
  side: Variable = CONSTANTS;
  size = CONSTANTS + 1;

  variable(): Variable {
    return this.size++;
  }

  rule(when: readonly Fact[], then: readonly Fact[], isAssumed = false): void {
    if (then.length === 0) return;
    this.rules.push({ when: [present(this.side), ...when], then, ...(isAssumed && { assumed: true }) });
  }

  /** With no `from`, the variables are constant. */
  determine(from: readonly Variable[], to: readonly Variable[], isAssumed = false): void {
    this.rule((from.length > 0 ? from : [CONSTANTS]).map(same), to.map(same), isAssumed);
  }

  /** A new variable that these determine. */
  computedFrom(inputs: readonly Variable[], isAssumed = false): Variable {
    const variable = this.variable();
    this.determine(inputs, [variable], isAssumed);
    this.inputs.set(variable, inputs);
    return variable;
  }

  /** A row that is there wherever the current side is. */
  row(alias: string): Variable {
    const row = this.variable();
    this.rule([], [present(row)]);
    this.aliases.set(row, alias);
    return row;
  }

  /** Rows whose keys the build does not know, so that any of their columns may be one. */
  unknownRows(alias: string, width: number): { row: Variable; columns: Variable[] } {
    const row = this.row(alias);
    const columns = Array.from({ length: width }, () => this.variable());
    this.determine([row], columns);
    for (const column of columns) this.determine([column], [row], true);
    return { row, columns };
  }

  /** Runs `build`, and says which variables it made and which earlier ones it named. */
  measure<T>(build: () => T): Measured<T> {
    const [start, firstNamed] = [this.size, this.named.length];
    const built = build();
    const correlated = [...new Set(this.named.slice(firstNamed))].filter((variable) => variable < start);
    return { built, start, end: this.size, correlated };
  }

  /** Runs `build` for a part of the rows that can be missing. */
  onSide<T>(build: () => T): Measured<T> {
    const outer = this.side;
    const measured = this.measure(() => ((this.side = this.variable()), build()));
    this.side = outer;
    const { start, end } = measured;
    const matched = new Closure(this, [present(start)], { proven: true, withoutConstants: true });
    const own = Array.from({ length: end - start }, (_, index) => start + index);
    this.sides.push({ start, end, markers: own.filter((variable) => matched.hasValue(variable)) });
    return measured;
  }

  /** Runs `build` for a subquery in an expression, whose rows are no part of the statement's. */
  apart<T>(build: () => T): Measured<T> {
    const lists = [this.rules, this.sides, this.tables, this.innerLimits, this.equalities];
    const lengths = lists.map(({ length }) => length);
    const measured = this.measure(build);
    lists.forEach((list, index) => (list.length = lengths[index]!));
    return measured;
  }
}

export interface Measured<T> extends VariableRange {
  readonly built: T;
  readonly correlated: readonly Variable[];
}
