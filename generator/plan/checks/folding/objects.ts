import { labelPrefix } from "../../../../runtime/naming/labels.js";
import { Closure, type ClosureOptions } from "../../../model/closure.js";
import { type Fact, present, same, tableOf, type TableUse, type Variable } from "../../../model/dependencies.js";
import type { ChildPlan, ColumnPlan, EntityPlan, NodePlan, ResultPlan } from "../../../model/result-plan.js";
import { allowsAbsence, nestingOf } from "../../../model/properties.js";
import type { PropertyModel } from "../../../model/types.js";
import type { Columns } from "../../columns.js";
import type { Concern } from "../../problems/problem.js";

/** A column, with the property that it fills. */
export interface FilledProperty {
  readonly name: string;
  readonly property?: PropertyModel;
  readonly column: ColumnPlan;
}

/** The root of a result or one of its nested properties, as the checks of folding see it. */
export class ResultObject {
  /** For messages: `Movie`, or `Movie.songs`. */
  readonly name: string;
  readonly kind: "root" | "one" | "many";
  readonly parent: ResultObject | undefined;
  readonly property: PropertyModel | undefined;
  /** Result columns. Empty if it has none, and for a root that no rows are folded into. */
  readonly key: readonly number[];
  readonly presence: readonly number[];
  /** One, or one for each variant of a union; none for a scalar. */
  readonly entities: readonly EntityPlan[];
  readonly fields: readonly FilledProperty[];
  readonly children: readonly ResultObject[];
  private readonly columns: Columns;

  constructor(
    columns: Columns,
    name: string,
    plan: Pick<ChildPlan, "node" | "key" | "presence"> & Pick<ResultObject, "kind">,
    parent?: ResultObject,
    property?: PropertyModel,
  ) {
    const { node } = plan;
    this.columns = columns;
    this.name = name;
    this.kind = plan.kind;
    this.parent = parent;
    this.property = property;
    this.key = plan.key;
    this.presence = plan.presence;
    this.entities =
      node.kind === "union" ? node.variants.map((variant) => variant.node) : node.kind === "entity" ? [node] : [];
    const fields = this.entities.flatMap(({ entity, fields }) =>
      fields.map((field) => ({ ...field, name: `${entity.name ?? name}.${field.property.name}` })),
    );
    this.fields =
      node.kind === "column"
        ? [{ name: `an element of ${name}`, column: node }]
        : fields.flatMap(({ source, ...field }) => (source.kind === "column" ? [{ ...field, column: source }] : []));
    this.children = fields.flatMap(({ source, name, property }) =>
      "node" in source ? [new ResultObject(columns, name, source, this, property)] : [],
    );
  }

  /** Itself and all that is nested in it, outermost first. */
  get tree(): ResultObject[] {
    return [this, ...this.children.flatMap((child) => child.tree)];
  }

  get isFolded(): boolean {
    return this.parent ? this.parent.isFolded : this.key.length > 0;
  }

  /** What a label for one of its columns starts with: `album$song$`. */
  get prefix(): string {
    return this.parent
      ? labelPrefix(this.parent.prefix, nestingOf(this.property!)!)
      : (this.columns.statement.columnPrefix?.value ?? "");
  }

  get concerns(): Concern[] {
    const entities = [this, this.parent].flatMap((object) => object?.entities.map(({ entity }) => entity) ?? []);
    return [...(this.property ? [this.property] : []), ...entities];
  }

  /** Its key, or else the columns of its properties. */
  get anchors(): number[] {
    const own = this.fields.filter(({ property }) => property?.primaryKey);
    return this.key.length > 0 ? [...this.key] : (own.length > 0 ? own : this.fields).map(({ column }) => column.index);
  }

  /** The table that it is a row of: the one that gives its key, or else the first that gives a property. */
  get table(): TableUse | undefined {
    const { tables } = this.columns.description.dependencies;
    const tablesOf = (indexes: readonly number[]): TableUse[] =>
      indexes.flatMap((index) => tableOf(this.variableAt(index), tables) ?? []);
    // A merged USING column has the value of the other side.
    const unmerged = (index: number): boolean => !this.columns.at(index).sides;
    const all = this.fields.map(({ column }) => column.index);
    return [...tablesOf(this.anchors.filter(unmerged)), ...tablesOf(all.filter(unmerged)), ...tablesOf(all)][0];
  }

  variableAt(index: number): Variable {
    return this.columns.variableAt(index);
  }

  /** What is known of two rows that are folded into the same one of these. */
  get identity(): Fact[] {
    const required = this.fields.filter(({ column }) => this.key.includes(column.index) && !allowsAbsence(column.use));
    const filled = [
      ...required.map(({ column }) => column.index),
      ...(this.presence.length === 1 ? this.presence : []),
    ];
    return [
      ...(this.parent?.identity ?? []),
      ...this.key.map((index) => same(this.variableAt(index))),
      ...filled.map((index) => present(this.variableAt(index))),
    ];
  }

  /** Tells whether variables have one value among the rows that are folded into one of these. */
  determiner(more: readonly Fact[] = [], options?: ClosureOptions): (...variables: Variable[]) => boolean {
    const { dependencies } = this.columns.description;
    const cases = this.presence.length > 1 ? this.presence.map((index) => [present(this.variableAt(index))]) : [[]];
    const closures = cases.map((facts) => new Closure(dependencies, [...this.identity, ...facts, ...more], options));
    return (...variables) => closures.every((closure) => closure.determines(...variables));
  }
}

export function rootObject(result: ResultPlan, columns: Columns): ResultObject | undefined {
  if (result.kind === "count" || result.source.kind === "handler") return undefined;
  const { source, returns } = result;
  // Each key of a returned Map has a fold of its own.
  const isFolded = "key" in source && source.tree?.repeats !== false;
  const key = isFolded ? [...new Set([...source.key, ...("key" in returns ? [returns.key.index] : [])])] : [];
  return new ResultObject(columns, nameOf(source.node), { kind: "root", node: source.node, key, presence: [] });
}

function nameOf({ use: { type } }: NodePlan): string {
  return ("name" in type && type.name) || "result";
}
