import { MappingError } from "../errors.js";
import { type Branch, Branches, OneBranch, type RowReader } from "../fold/children.js";
import { keyOf } from "../fold/key-index.js";
import { columnsBelow, identityColumns, keyColumns } from "../naming/assign.js";
import { labelPrefix } from "../naming/labels.js";
import type { Assignment, Member, Shape } from "../naming/shape.js";
import type { Row } from "../rows/row.js";
import type { Field } from "../statement.js";
import type { Literal } from "../values/wrong-kind.js";
import type { Zone } from "../values/zone.js";
import { columnError, columnReader } from "./column-reader.js";
import { booleanColumn, numberColumn, oneOfColumn, stringColumn } from "./column-types.js";
import {
  type NestedShape,
  type PropertyShape,
  resolveShape,
  scalarMemberOf,
  shapesOf,
  type ShapeSource,
  UNSELECTED,
  type Variant,
} from "./entity-shape.js";
import type { ColumnType } from "./types.js";

export interface ReadContext {
  readonly fields: readonly Field[];
  readonly zone: Zone;
  /** What the labels start with, for messages. */
  readonly prefix: string;
  /** For `getRow`: a collection is left empty, for the reducer to fill. */
  readonly emptyCollections: boolean;
  /** The declarations of the enclosing entities, to detect recursion. */
  readonly above: readonly unknown[];
}

type Opener = RowReader<Branch<unknown>>;

/** Starts a property from its entity's first row. */
type PropertyOpener = RowReader<Partial<Branch<unknown>> & { finish(): unknown }>;

/** Makes the function that starts an entity from its first row. Labels play no part after this. */
export function entityOpener(source: ShapeSource, assignment: Assignment, context: ReadContext): Opener {
  const { discriminant, variants } = resolveShape(source);
  const openers = variants.map((variant) => variantOpener(variant, assignment, context));
  if (discriminant === undefined) return openers[0]!;
  const tags = variants.map(({ entity, members }) => {
    const position = entity.properties.findIndex(({ name }) => name === discriminant);
    const index = assignment.columns.get(members[position]!);
    if (index === undefined) throw missingColumn(entity.name, entity.properties[position]!, context);
    return index;
  });
  const readTag = columnReader(context.fields, tags[0]!, tagType(variants), context.zone);
  return (row) => {
    const tag = readTag(row);
    return openers[variants.findIndex(({ values }) => values.includes(tag))]!(row);
  };
}

function tagType(variants: readonly Variant[]): ColumnType<Literal> {
  const values = variants.flatMap((variant) => variant.values);
  const kind = typeof values[0];
  return oneOfColumn<Literal>(
    values,
    kind === "string" ? stringColumn : kind === "number" ? numberColumn : booleanColumn,
  );
}

function variantOpener({ entity, members, declaration }: Variant, assignment: Assignment, outer: ReadContext): Opener {
  const context = { ...outer, above: [...outer.above, declaration] };
  const openers = entity.properties.map((property, position) =>
    propertyOpener(entity.name, property, members[position]!, assignment, context),
  );
  return (first) => {
    const parts = openers.map((open) => open(first));
    return {
      add(row) {
        for (const part of parts) part.add?.(row);
      },
      finish: () => entity.create(parts.map((part) => part.finish()) as never),
    };
  };
}

function propertyOpener(
  owner: string,
  property: PropertyShape,
  member: Member,
  assignment: Assignment,
  context: ReadContext,
): PropertyOpener {
  const { nested, type } = property;
  const index = assignment.columns.get(member);
  const child = assignment.children.get(member);
  if (index !== undefined && type) return fromFirstRow(columnReader(context.fields, index, type, context.zone));
  if (nested && nested.as !== "one" && context.emptyCollections) return fromFirstRow(() => collect(nested, []));
  if (nested?.isTree && !(property.omissible && context.above.length > 1)) {
    throw new MappingError(
      `a mapper cannot arrange ${owner}.${property.name} as a tree. Select it in a DAO's statement.`,
    );
  }
  if (nested && child) return childOpener(`${owner}.${property.name}`, nested, child, context);
  if (property.omissible) return fromFirstRow(() => UNSELECTED);
  // A recursive type is read only as deep as the result has columns for it.
  if (nested && shapesOf(nested).some(({ declaration }) => context.above.includes(declaration))) {
    if (nested.as !== "one") return fromFirstRow(() => collect(nested, []));
    if ("whenAbsent" in nested) return fromFirstRow(() => nested.whenAbsent);
  }
  throw missingColumn(owner, property, context);
}

function fromFirstRow(read: RowReader<unknown>): PropertyOpener {
  return (row) => {
    const value = read(row);
    return { finish: () => value };
  };
}

function collect({ as }: NestedShape, items: unknown[]): unknown {
  return as === "set" ? new Set(items) : items;
}

function childOpener(path: string, nested: NestedShape, child: Assignment, context: ReadContext): PropertyOpener {
  const shapes = shapesOf(nested);
  const open = nested.shape
    ? entityOpener(nested.shape, child, { ...context, prefix: labelPrefix(context.prefix, nested) })
    : scalarOpener(path, nested, child, context);
  const key = nested.as === "one" ? foldKey(shapes, child) : requireKey(path, shapes, child);
  const isPresent = nested.as === "one" && !("whenAbsent" in nested) ? () => true : presenceTest(shapes, child);
  return () => {
    const children = nested.as === "one" ? new OneBranch(open, key?.[0]) : new Branches(open);
    return {
      add(row) {
        if (isPresent(row)) children.add(key ? keyOf(row, key) : null, row);
      },
      finish: () =>
        children instanceof Branches ? collect(nested, children.finish()) : (children.finish() ?? nested.whenAbsent),
    };
  };
}

function scalarOpener(path: string, nested: NestedShape, child: Assignment, context: ReadContext): Opener {
  const index = child.columns.get(scalarMemberOf(nested));
  if (index === undefined) throw columnError(`${labelPrefix("", nested)}value`, `is missing, and ${path} needs it.`);
  const read = columnReader(context.fields, index, nested.element!, context.zone);
  return (row) => {
    const value = read(row);
    return { add() {}, finish: () => value };
  };
}

/** An entity is absent when its key is NULL or, if it has no key, when all its columns are. */
export function presenceTest(shapes: readonly Shape[], assignment: Assignment): (row: Row) => boolean {
  const columns = keyColumns(shapes, assignment) ?? columnsBelow(assignment);
  return (row) => columns.some((column) => !row.isNull(column));
}

function foldKey(shapes: readonly Shape[], assignment: Assignment): number[] | undefined {
  const key = keyColumns(shapes, assignment);
  return key && identityColumns(shapes, assignment, key);
}

export function requireKey(path: string, shapes: readonly Shape[], assignment: Assignment): number[] {
  const key = foldKey(shapes, assignment);
  if (key) return key;
  throw new MappingError(`${path} cannot be folded without its key. Mark a @PrimaryKey, and select all of it.`);
}

function missingColumn(owner: string, { name, column, nested }: PropertyShape, { prefix }: ReadContext): MappingError {
  const label = nested ? `${labelPrefix(prefix, nested)}…` : prefix + (column ?? name);
  return columnError(label, `is missing, and ${owner}.${name} needs it. Select it, or make the property optional.`);
}
