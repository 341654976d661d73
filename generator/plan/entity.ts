import { columnsBelow, identityColumns } from "../../runtime/naming/assign.js";
import { labelPrefix } from "../../runtime/naming/labels.js";
import { type Assignment, LIST_VALUE, SOLE_COLUMN } from "../../runtime/naming/shape.js";
import type { ChildPlan, EntityPlan, FieldPlan, NodePlan, UnionPlan } from "../model/result-plan.js";
import {
  allowsAbsence,
  discriminantUse,
  entitiesOf,
  isObject,
  mappedProperties,
  type Nesting,
  nestingOf,
} from "../model/properties.js";
import type { EntityType, PropertyModel, TypeUse, UnionType } from "../model/types.js";
import type { Columns, NullFacts } from "./columns.js";
import { comparedColumns } from "./compared-columns.js";
import { elementKey, keyOf } from "./keys.js";
import { reportMissing } from "./missing-column.js";
import { checkPresent, factsWhenPresent, presenceColumns } from "./presence.js";
import * as problems from "./problems/mapping.js";
import { unusableTree } from "./problems/trees.js";
import { notBuildable } from "./problems/types.js";
import { declarationOf, type Shapes } from "./shapes.js";
import { planTree, subtreesOf } from "./tree.js";

const DEPTH_LIMIT = 64;

/** Where in the result's tree planning stands. */
export interface Position {
  /** The property names from the root on, for messages. */
  readonly path: string;
  /** What a label for this place starts with: `album$song$`. */
  readonly prefix: string;
  readonly above: readonly EntityType[];
  readonly nullFacts: NullFacts;
  /** Several rows make one result, so that keys are compared. */
  readonly isFolded: boolean;
  /** The objects of this place are arranged into trees. */
  readonly isTree: boolean;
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
    if (position.above.length >= DEPTH_LIMIT) return this.columns.fail(problems.tooDeep(this.subject, DEPTH_LIMIT));
    if (use.type.kind === "union") return this.planUnion(use, use.type, assignment, position);
    return this.planEntity(use, entitiesOf(use)[0]!, assignment, position);
  }

  private planEntity(
    use: TypeUse,
    entity: EntityType,
    assignment: Assignment,
    outer: Position,
  ): EntityPlan | undefined {
    if (entity.construction.kind === "impossible") {
      return this.columns.fail(notBuildable(this.subject, { place: use.text, ...entity.construction }));
    }
    const position = { ...outer, above: [...outer.above, entity] };
    const fields = mappedProperties(entity).flatMap((property): FieldPlan[] => {
      const source = this.planField(property, entity, assignment, position);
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
      return this.columns.fail(
        problems.missingColumn(this.subject, name, "Select it, since it tells the variants apart."),
      );
    const tag = this.columns.read(index, { name, use: discriminantUse(union) }, position.nullFacts);
    const variants = union.variants.flatMap(({ values, use, entity }) => {
      const node = this.planEntity(use, entity, assignment, {
        ...position,
        nullFacts: this.forVariants(union, assignment, position.nullFacts),
      });
      return node ? [{ values, node }] : [];
    });
    return tag && { kind: "union", use, tag, variants };
  }

  /** A column that some variant does without is NULL in that variant's rows, which says nothing of the others'. */
  private forVariants(union: UnionType, assignment: Assignment, nullFacts: NullFacts): NullFacts {
    return {
      ...nullFacts,
      matched: "all",
      excused: new Set([...nullFacts.excused, ...variantColumns(union, assignment, this.shapes)]),
    };
  }

  private planField(
    property: PropertyModel,
    entity: EntityType,
    assignment: Assignment,
    position: Position,
  ): FieldPlan["source"] | undefined {
    const name = `${entity.name ?? position.path}.${property.name}`;
    if (property.relation?.parentKey) {
      if (position.isTree) return { kind: "end", isSubtree: true };
      if (property.omissible) return undefined;
      const remedy = "Make the property optional, or leave it out of the nested type with Omit<…>.";
      return this.columns.fail(
        unusableTree(this.subject, name, `${position.path} is one object, and no collection`, remedy),
      );
    }
    const member = this.shapes.member(property);
    const index = assignment.columns.get(member);
    if (index !== undefined)
      return this.columns.read(
        index,
        { name, use: property.use, json: property.json, concerns: [property, entity] },
        position.nullFacts,
      );
    const nesting = nestingOf(property);
    const child = assignment.children.get(member);
    if (nesting && child) return this.planChild(property, entity, name, nesting, child, position);
    const unfilled = { property, entity, name, prefix: position.prefix, assignment };
    this.columns.unfilled.push(unfilled);
    if (property.omissible) return undefined;
    if (nesting && isRecursive(nesting, position) && (nesting.as !== "one" || allowsAbsence(property.use)))
      return { kind: "end" };
    reportMissing(unfilled, this.columns, position.isFolded);
    return undefined;
  }

  private planChild(
    property: PropertyModel,
    entity: EntityType,
    name: string,
    nesting: Nesting,
    child: Assignment,
    outer: Position,
  ): ChildPlan | undefined {
    const concerns = [property, entity];
    const isOne = nesting.as === "one";
    const key = isOne
      ? keyOf(nesting.use, child, this.shapes)
      : elementKey(name, nesting, child, this.shapes, this.columns);
    const presence = presenceColumns(child, key, this.columns);
    const mayBeAbsent = !isOne || allowsAbsence(property.use);
    if (mayBeAbsent && presence.length === 0) {
      return this.columns.fail(
        problems.undecidedPresence(this.subject, name, this.columns.at([...child.columns.values()][0] ?? 0).label),
      );
    }
    const nullFacts =
      mayBeAbsent ||
      checkPresent(
        { name, use: property.use, within: property },
        presence,
        key !== undefined,
        this.columns,
        outer.nullFacts,
      )
        ? factsWhenPresent(child, presence, key !== undefined, this.columns, outer.nullFacts)
        : outer.nullFacts;
    const isTree = !isOne && subtreesOf(nesting.use).length > 0;
    const position = { ...outer, path: name, prefix: labelPrefix(outer.prefix, nesting), nullFacts, isTree };
    const value = child.columns.get(nesting.as === "set" ? SOLE_COLUMN : LIST_VALUE);
    const node = isObject(nesting.use)
      ? this.plan(nesting.use, child, position)
      : value === undefined
        ? undefined
        : this.columns.read(
            value,
            { name: `an element of ${name}`, use: nesting.use, isElement: true, concerns },
            nullFacts,
          );
    if (isTree) {
      const tree = key && planTree(nesting.use, child, key, true, this.shapes, this.columns);
      return node && tree && { kind: "many", node, ...tree.own, presence, tree };
    }
    const identity = key ? identityColumns(this.shapes.ofNested(nesting), child, key) : [];
    const compared = outer.isFolded ? comparedColumns(identity, this.columns, concerns) : identity;
    return (
      node && { kind: isOne ? "one" : "many", node, key: identity, compared, presence: mayBeAbsent ? presence : [] }
    );
  }

  private get subject(): string {
    return this.columns.context.subject;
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
