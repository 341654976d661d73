import { columnsBelow, identityColumns, keyColumns } from "../../runtime/naming/assign.js";
import { matches } from "../../runtime/naming/labels.js";
import { type Assignment, LIST_KEY, LIST_VALUE, SOLE_COLUMN } from "../../runtime/naming/shape.js";
import type { ChildPlan, EntityPlan, FieldPlan, NodePlan, UnionPlan } from "../model/plan.js";
import {
  allowsAbsence,
  elementOf,
  entitiesOf,
  isObject,
  mappedProperties,
  type Nesting,
  nestingOf,
} from "../model/properties.js";
import { didYouMean } from "../model/suggest.js";
import type { EntityType, PropertyModel, TypeUse, UnionType } from "../model/types.js";
import type { Columns, Knowledge } from "./columns.js";
import type { Problem } from "./context.js";
import { knowingPresent, presenceColumns } from "./presence.js";
import * as problems from "./problems/mapping.js";
import { notBuildable } from "./problems/types.js";
import { declarationOf, type Shapes } from "./shapes.js";

const DEPTH_LIMIT = 64;

/** Where in the result's tree planning stands. */
export interface Position {
  /** The property names from the root on, for messages. */
  readonly path: string;
  /** What a label for this place starts with: `album$song$`. */
  readonly prefix: string;
  readonly above: readonly EntityType[];
  readonly knowledge: Knowledge;
}

/** Turns an assignment of columns into a plan for building entities, and checks it. */
export class EntityPlanner {
  private readonly columns: Columns;
  private readonly shapes: Shapes;

  constructor(columns: Columns, shapes: Shapes) {
    this.columns = columns;
    this.shapes = shapes;
  }

  plan(use: TypeUse, assignment: Assignment, position: Position): NodePlan | undefined {
    if (position.above.length >= DEPTH_LIMIT) return this.fail(problems.tooDeep(this.subject, DEPTH_LIMIT));
    if (use.type.kind === "union") return this.planUnion(use, use.type, assignment, position);
    return this.planEntity(use, entitiesOf(use)[0]!, assignment, position);
  }

  /** The key of a node that rows are folded into. */
  requireKey(use: TypeUse, assignment: Assignment): number[] | undefined {
    const key = this.keyOf(use, assignment);
    if (key) return key;
    for (const entity of entitiesOf(use)) {
      const keys = mappedProperties(entity).filter((property) => property.primaryKey);
      const unselected = keys.filter((property) => !this.isAssigned(property, assignment));
      const lacking = [...entity.droppedKeys, ...unselected.map(({ name }) => name)];
      // A required key that has no column is reported as that.
      const isReported = unselected.some((property) => !property.omissible);
      if ((keys.length === 0 || lacking.length > 0) && !isReported)
        this.fail(problems.missingKey(this.subject, entity.name ?? use.text, lacking));
    }
    return undefined;
  }

  private keyOf(use: TypeUse, assignment: Assignment): number[] | undefined {
    const isWhole = entitiesOf(use).every(({ droppedKeys }) => droppedKeys.length === 0);
    return isWhole ? keyColumns(this.shapes.of(use), assignment) : undefined;
  }

  private isAssigned(property: PropertyModel, { columns, children }: Assignment): boolean {
    return columns.has(this.shapes.member(property)) || children.has(this.shapes.member(property));
  }

  private planEntity(
    use: TypeUse,
    entity: EntityType,
    assignment: Assignment,
    outer: Position,
  ): EntityPlan | undefined {
    if (entity.construction.kind === "impossible") {
      return this.fail(notBuildable(this.subject, { place: use.text, ...entity.construction }));
    }
    const position = { ...outer, above: [...outer.above, entity] };
    const fields = mappedProperties(entity).flatMap((property): FieldPlan[] => {
      const source = this.planField(property, `${entity.name ?? outer.path}.${property.name}`, assignment, position);
      return source ? [{ property, source }] : [];
    });
    return { kind: "entity", use, entity, fields };
  }

  private planUnion(use: TypeUse, union: UnionType, assignment: Assignment, position: Position): UnionPlan | undefined {
    const tags = union.variants.flatMap(({ entity }) =>
      entity.properties.filter(({ name }) => name === union.discriminant),
    );
    const index = tags
      .map((tag) => assignment.columns.get(this.shapes.member(tag)))
      .find((found) => found !== undefined);
    const name = `${union.name ?? position.path}.${union.discriminant}`;
    if (index === undefined)
      return this.fail(problems.missingColumn(this.subject, name, "Select it, since it tells the variants apart."));
    const values = union.variants.flatMap((variant) => variant.values);
    const tagUse: TypeUse = {
      type: { kind: "literals", values },
      allowsNull: false,
      allowsUndefined: false,
      text: values.map((value) => JSON.stringify(value)).join(" | "),
    };
    const tag = this.columns.read(index, { name, use: tagUse }, position.knowledge);
    const variants = union.variants.flatMap(({ values, use, entity }) => {
      const node = this.planEntity(use, entity, assignment, {
        ...position,
        knowledge: this.forVariants(union, assignment, position.knowledge),
      });
      return node ? [{ values, node }] : [];
    });
    return tag && { kind: "union", use, tag, variants };
  }

  /** A column that some variant does without is NULL in that variant's rows, which says nothing of the others'. */
  private forVariants(union: UnionType, assignment: Assignment, knowledge: Knowledge): Knowledge {
    return {
      ...knowledge,
      matched: "all",
      excused: new Set([...knowledge.excused, ...variantColumns(union, assignment, this.shapes)]),
    };
  }

  private planField(
    property: PropertyModel,
    name: string,
    assignment: Assignment,
    position: Position,
  ): FieldPlan["source"] | undefined {
    const member = this.shapes.member(property);
    const index = assignment.columns.get(member);
    if (index !== undefined)
      return this.columns.read(index, { name, use: property.use, json: property.json }, position.knowledge);
    const nesting = nestingOf(property);
    const child = assignment.children.get(member);
    if (nesting && child) return this.planChild(property, name, nesting, child, position);
    if (property.omissible) return undefined;
    if (nesting && isRecursive(nesting, position) && (nesting.as !== "one" || allowsAbsence(property.use)))
      return { kind: "end" };
    return this.reportMissing(property, name, nesting, position);
  }

  private planChild(
    property: PropertyModel,
    name: string,
    nesting: Nesting,
    child: Assignment,
    outer: Position,
  ): ChildPlan | undefined {
    const isOne = nesting.as === "one";
    const key = isOne ? this.keyOf(nesting.use, child) : this.elementKey(name, nesting, child);
    const presence = presenceColumns(child, key, this.columns);
    const mayBeAbsent = !isOne || allowsAbsence(property.use);
    if (mayBeAbsent && presence.length === 0) {
      return this.fail(
        problems.undecidedPresence(this.subject, name, this.columns.at([...child.columns.values()][0] ?? 0).label),
      );
    }
    const knowledge =
      mayBeAbsent || this.checkPresent(name, presence, key !== undefined, outer.knowledge)
        ? knowingPresent(child, presence, key !== undefined, this.columns, outer.knowledge)
        : outer.knowledge;
    const position = { ...outer, path: name, prefix: `${outer.prefix}${nesting.namespace}$`, knowledge };
    const value = child.columns.get(nesting.as === "set" ? SOLE_COLUMN : LIST_VALUE);
    const node = isObject(nesting.use)
      ? this.plan(nesting.use, child, position)
      : value === undefined
        ? undefined
        : this.columns.read(value, { name: `an element of ${name}`, use: nesting.use }, knowledge);
    const identity = key ? identityColumns(this.shapes.ofNested(nesting), child, key) : [];
    return node && { kind: isOne ? "one" : "many", node, key: identity, presence: mayBeAbsent ? presence : [] };
  }

  /** For a child that must be there. Returns whether its presence has been judged as a whole. */
  private checkPresent(name: string, presence: readonly number[], isKey: boolean, knowledge: Knowledge): boolean {
    const [first] = presence;
    const isJoined = presence.every((index) => this.columns.at(index).nullability.blankedBy.length > 0);
    if (first === undefined || !(isKey || isJoined)) return false;
    const known = isKey ? knowledge : { ...knowledge, excused: new Set(presence) };
    const reasons = presence.map((index) => this.columns.whyNull(index, known));
    if (reasons.every((reason) => reason !== undefined)) {
      const problem = problems.absentChild(this.subject, name, this.columns.labelOf(first), reasons[0]!);
      this.columns.context.report(problem, this.columns.locationOf(first));
    }
    return true;
  }

  private elementKey(name: string, nesting: Nesting, child: Assignment): number[] | undefined {
    if (isObject(nesting.use)) return this.requireKey(nesting.use, child);
    if (nesting.as === "array" && !(child.columns.has(LIST_KEY) && child.columns.has(LIST_VALUE))) {
      return this.fail(problems.scalarListColumns(this.subject, name, nesting.namespace));
    }
    return keyColumns(this.shapes.ofNested(nesting), child);
  }

  private reportMissing(
    property: PropertyModel,
    name: string,
    nesting: Nesting | undefined,
    { prefix, knowledge }: Position,
  ): undefined {
    const { columns } = this.columns.description;
    const member = this.shapes.member(property);
    const namesake = columns.findIndex(({ label }) => matches(member, label));
    if (nesting?.as === "one" && !property.relation && prefix === "" && namesake >= 0) {
      // It was meant to come from one column, so say why it cannot.
      this.columns.read(namesake, { name, use: property.use }, knowledge);
      return undefined;
    }
    if (nesting?.as === "array" && !isObject(nesting.use))
      return this.fail(problems.scalarListColumns(this.subject, name, nesting.namespace));
    return this.fail(
      problems.missingColumn(
        this.subject,
        name,
        howToSelect(
          property,
          member.column ?? property.name,
          nesting,
          prefix,
          columns.map(({ label }) => label),
        ),
      ),
    );
  }

  private get subject(): string {
    return this.columns.context.subject;
  }

  private fail(problem: Problem): undefined {
    this.columns.context.report(problem, this.columns.statement.location);
    return undefined;
  }
}

function isRecursive({ use }: Nesting, { above }: Position): boolean {
  return entitiesOf(use).some((entity) => above.some((ancestor) => declarationOf(ancestor) === declarationOf(entity)));
}

/** The columns that not every variant needs a value in. */
function variantColumns(union: UnionType, assignment: Assignment, shapes: Shapes): number[] {
  const needed = union.variants.map(({ entity }) =>
    entity.properties
      .filter(({ use }) => !allowsAbsence(use))
      .map((property) => assignment.columns.get(shapes.member(property))),
  );
  return columnsBelow(assignment).filter((index) => !needed.every((indexes) => indexes.includes(index)));
}

function howToSelect(
  property: PropertyModel,
  column: string,
  nesting: Nesting | undefined,
  prefix: string,
  labels: readonly string[],
): string {
  const orOmit = "Or make the property optional, or leave it out with Omit<…>.";
  if (nesting) {
    const { namespace } = nesting;
    return `Select the columns of a FROM item called ${namespace}, or label them ${prefix}${namespace}$column. ${orOmit}`;
  }
  const element = elementOf(property.use);
  const orFold =
    element && isObject(element) && !property.json ? " To fold it from joined rows, mark it @OneToMany." : "";
  const suggestion = didYouMean(
    prefix + column,
    labels.filter((label) => label !== prefix + column),
  );
  return `${suggestion}Select a column labelled "${prefix}${column}", or name its column with @ColumnName.${orFold} ${orOmit}`;
}
