import { MappingError } from "../errors.js";
import type { Branch, RowReader } from "../fold/children.js";
import { eachRow, foldByKey } from "../fold/roots.js";
import { assignColumns, foldsRows } from "../naming/assign.js";
import type { Assignment, Tie } from "../naming/shape.js";
import type { Row } from "../rows/row.js";
import type { FoldFactory } from "../fold/fold.js";
import type { Field } from "../statement.js";
import { columnError } from "./column-reader.js";
import { mayBeStructured } from "./decoders.js";
import { entityOpener, presenceTest, type ReadContext, requireKey } from "./entity-reader.js";
import { type Mapper, resolveShape } from "./entity-shape.js";
import type { EntityMapper } from "./types.js";

export type KeyedFold = <T>(key: readonly number[], open: RowReader<Branch<T>>) => FoldFactory<T>;

export interface SingleRowMapper<T> {
  readonly read: RowReader<T>;
  isPresent(row: Row): boolean;
}

/** Folds rows into entities by their labels, as a generated DAO would. */
export function foldWithMapper<T>(entityMapper: EntityMapper<T>, byKey: KeyedFold = foldByKey): FoldFactory<T> {
  return (fields) => {
    const mapper = checkMapper(entityMapper);
    const root = assign(mapper, fields, (label) => label);
    const open = openerOf(mapper, root, { fields, prefix: "", emptyCollections: false });
    if (!foldsRows(root)) return eachRow(fromOneRow(open))(fields);
    const { variants } = resolveShape(mapper.shape);
    return byKey(requireKey(variants[0]!.entity.name, variants, root), open)(fields);
  };
}

/** Reads an entity from the columns of one row that have a prefix. */
export function singleRowMapper<T>(
  entityMapper: EntityMapper<T>,
  fields: readonly Field[],
  prefix: string,
): SingleRowMapper<T> {
  const mapper = checkMapper(entityMapper);
  const stem = prefix.replace(/[_$.]$/, "").toLowerCase();
  const root = assign(mapper, fields, (label) => withoutPrefix(label, stem));
  const withoutCollections = {
    ...root,
    children: new Map([...root.children].filter(([{ nested }]) => nested!.kind === "one")),
  };
  return {
    read: fromOneRow(openerOf(mapper, root, { fields, prefix: stem && `${stem}_`, emptyCollections: true })),
    isPresent: presenceTest(resolveShape(mapper.shape).variants, withoutCollections),
  };
}

/** A label outside the prefix becomes one that nothing matches. */
function withoutPrefix(label: string, stem: string): string {
  if (stem === "") return label;
  const hasStem = label.slice(0, stem.length).toLowerCase() === stem && /[_$.]/.test(label.charAt(stem.length));
  return hasStem ? label.slice(stem.length + 1) : "\0";
}

function checkMapper<T>(mapper: EntityMapper<T> | undefined): Mapper<T> {
  if (mapper?.kind === "mapper") return mapper as Mapper<T>;
  throw new MappingError(
    "this is no entity mapper. Mark the type @Entity, and import its mapper from the generated file.",
  );
}

function assign(mapper: Mapper<unknown>, fields: readonly Field[], nameOf: (label: string) => string): Assignment {
  const columns = fields.map(({ label, typeId }) => ({
    label: nameOf(label),
    form: "plain" as const,
    items: [],
    source: label,
    structured: mayBeStructured(typeId),
  }));
  const { root, ties } = assignColumns(resolveShape(mapper.shape).variants, columns);
  if (ties[0]) throw tieError(ties[0], fields);
  return root;
}

function tieError(tie: Tie, fields: readonly Field[]): MappingError {
  if (tie.kind === "columns") {
    const problem = `is ambiguous: ${tie.columns.length} columns could fill ${tie.path.join(".")}. Give each its own label.`;
    return columnError(fields[tie.columns[0]!]!.label, problem);
  }
  const paths = (tie.kind === "nodes" ? tie.paths : [tie.path]).map((path) => path.join(".")).join(" and ");
  return new MappingError(`${paths} want the same columns. Label the columns with their whole path.`);
}

function openerOf<T>(
  mapper: Mapper<T>,
  root: Assignment,
  context: Omit<ReadContext, "zone" | "above">,
): RowReader<Branch<T>> {
  return entityOpener(mapper.shape, root, { ...context, zone: mapper.zone, above: [] }) as RowReader<Branch<T>>;
}

function fromOneRow<T>(open: RowReader<Branch<T>>): RowReader<T> {
  return (row) => {
    const entity = open(row);
    entity.add(row);
    return entity.finish();
  };
}
