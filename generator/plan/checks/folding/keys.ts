import { Closure } from "../../../model/closure.js";
import { present, same, tableOf, type TableUse } from "../../../model/dependencies.js";
import type { Columns } from "../../columns.js";
import * as problems from "../../problems/folding.js";
import type { FilledProperty, ResultObject } from "./objects.js";

/** A fold reads an object's properties from its first row, so its other rows must agree. */
export function checkKeyDetermines(object: ResultObject, columns: Columns): void {
  const determines = object.determiner();
  const loose = object.fields.filter(({ column }) => !determines(object.variableAt(column.index)));
  const [first] = loose;
  if (!first) return;
  const { subject } = columns.context;
  const column = columns.at(first.column.index);
  const concerns = [...object.concerns, ...loose.flatMap(({ property }) => property ?? [])];
  const owner = column.form === "labelled" ? collectionFor(first, object) : undefined;
  const problem = owner
    ? problems.columnOfCollection(
        subject,
        column,
        first.name,
        owner.name,
        `${owner.prefix}${column.label.slice(object.prefix.length)}`,
      )
    : object.key.length === 0
      ? problems.severalForOne(subject, object.name, tableAt(first, object, columns)?.name)
      : problems.narrowKey(
          subject,
          object.name,
          object.key.map((index) => columns.at(index).source),
          column,
          missingKey(loose, object, columns),
        );
  columns.context.report({ ...problem, concerns }, columns.locationOf(first.column.index));
}

/** Where nothing is folded, a second row for a `@OneToOne` gives a second root with the same key. */
export function checkRepeatedRoot(root: ResultObject, columns: Columns): void {
  const children = root.children.filter(({ property }) => property?.relation?.kind === "one");
  if (children.length === 0 || !root.fields.some(({ property }) => property?.primaryKey)) return;
  const key = root.anchors.map((index) => root.variableAt(index));
  const determines = root.determiner([...key.map(same), ...key.map(present)]);
  const isLoose = ({ column }: FilledProperty): boolean => !determines(root.variableAt(column.index));
  if (root.fields.some(isLoose)) return;
  for (const child of children) {
    const loose = child.fields.find(isLoose);
    if (!loose) continue;
    const table = tableAt(loose, child, columns)?.name;
    const problem = problems.severalForOne(columns.context.subject, child.name, table, false);
    columns.context.report({ ...problem, concerns: child.concerns }, columns.locationOf(loose.column.index));
  }
}

/** The collection that a labelled column has one value for each element of, if its own table is not the cause. */
function collectionFor({ column }: FilledProperty, object: ResultObject): ResultObject | undefined {
  const variable = object.variableAt(column.index);
  const { table } = object;
  if (table && !object.determiner()(table.start)) return undefined;
  return object.tree.find((below) => below !== object && below.kind === "many" && below.determiner()(variable));
}

function tableAt({ column }: FilledProperty, object: ResultObject, { description }: Columns): TableUse | undefined {
  return tableOf(object.variableAt(column.index), description.dependencies.tables);
}

/** The columns of primary keys that would make the key wide enough, as SQL. */
function missingKey(loose: readonly FilledProperty[], object: ResultObject, columns: Columns): string[] {
  const variables = loose.map(({ column }) => object.variableAt(column.index));
  const determines = object.determiner();
  const candidates = [
    ...loose.flatMap((field) => tableAt(field, object, columns) ?? []),
    ...columns.description.dependencies.tables,
  ];
  const table = candidates.find(({ primaryKey }) => object.determiner(primaryKey.map(same))(...variables));
  return (
    table?.primaryKey
      .filter((variable) => !determines(variable))
      .map((variable) => `${table.alias}.${table.columns[variable - table.start - 1]}`) ?? []
  );
}

/**
 * `select b.title, l.*` takes a book's id from its link table. That id determines the title, but also the element of
 * each collection, so that every row becomes a book of its own.
 */
export function checkKeySource(object: ResultObject, columns: Columns): void {
  const { dependencies } = columns.description;
  const rest = object.fields
    .filter(({ column }) => !object.key.includes(column.index))
    .flatMap((field) => tableAt(field, object, columns) ?? []);
  const key = object.key.map((index) => object.variableAt(index));
  const keyTable = key.map((variable) => tableOf(variable, dependencies.tables)).find((table) => table !== undefined);
  if (!keyTable || rest.length === 0 || rest.includes(keyTable)) return;
  const ofRest = new Closure(dependencies, [
    ...(object.parent?.identity ?? []),
    ...rest.flatMap(({ start }) => [same(start), present(start)]),
  ]);
  if (ofRest.determines(...key)) return;
  const single = object.children.find((child) => child.kind === "many" && isSingle(child));
  if (!single) return;
  const index = object.key[0]!;
  const problem = problems.foreignKeyColumn(
    columns.context.subject,
    object.name,
    columns.at(index).source,
    rest[0]!.alias,
    single.name,
  );
  columns.context.report({ ...problem, concerns: object.concerns }, columns.locationOf(index));
}

/** Whether the joins alone leave a collection one element at most. */
export function isSingle(child: ResultObject): boolean {
  const key = child.key.map((index) => child.variableAt(index));
  return child.parent!.determiner(key.map(present), { withoutConstants: true })(...key);
}

/** A child whose key is NULL counts as absent, although its row may be there. */
export function checkNullKey(object: ResultObject, columns: Columns): void {
  const { presence, key, fields, parent } = object;
  const { dependencies } = columns.description;
  const trusted = columns.reads.filter(({ isTrusted }) => isTrusted).map(({ plan }) => plan.index);
  const canBeNull = (index: number): boolean =>
    columns.at(index).nullability.own === "can-be" && !trusted.includes(index);
  if (!parent || key.length === 0 || presence.length === 0 || !presence.every(canBeNull)) return;
  const keyFields = fields.filter(({ column }) => presence.includes(column.index));
  const expectsNull =
    object.kind === "many" && keyFields.length > 0 && keyFields.every(({ column }) => column.use.allowsNull);
  // Nullable columns of the parent's own table are how it embeds an optional object.
  const isEmbedded = object.table !== undefined && object.table === parent.table;
  const outlives = ({ column: { index } }: FilledProperty): boolean => {
    if (key.includes(index) || (isEmbedded && columns.at(index).nullability.own !== "never")) return false;
    const closure = new Closure(dependencies, [present(object.variableAt(index))]);
    return !presence.some((other) => closure.hasValue(object.variableAt(other)));
  };
  if (!expectsNull && !fields.some(outlives)) return;
  const index = presence[0]!;
  const problem = problems.nullableKey(columns.context.subject, object.name, columns.at(index));
  const concerns = [...object.concerns, ...keyFields.flatMap(({ property }) => property ?? [])];
  columns.context.report({ ...problem, concerns }, columns.locationOf(index));
}

/** A child is absent where the outer-joined part of its key is NULL, which drops a row that has the other part. */
export function checkPartialKey(object: ResultObject, columns: Columns): void {
  const { presence, key, parent } = object;
  if (!parent?.isFolded || presence.length === 0) return;
  const ofParent = parent.determiner();
  const outlives = (index: number): boolean => {
    const variable = object.variableAt(index);
    const table = tableOf(variable, columns.description.dependencies.tables);
    const isParents = ofParent(variable) && (!table || table !== object.table || table === parent.table);
    const closure = new Closure(columns.description.dependencies, [present(variable)]);
    return (
      !columns.at(index).sides && !isParents && !presence.some((other) => closure.hasValue(object.variableAt(other)))
    );
  };
  const keyProperties = object.fields.filter(({ property }) => property?.primaryKey).map(({ column }) => column.index);
  if (!key.some((index) => keyProperties.includes(index) && !presence.includes(index) && outlives(index))) return;
  const column = columns.at(presence[0]!);
  if (column.nullability.nulledBy.length === 0) return;
  columns.context.report(
    { ...problems.nullableKey(columns.context.subject, object.name, column), concerns: object.concerns },
    columns.locationOf(presence[0]!),
  );
}
