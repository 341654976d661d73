import { labelPrefix, loose, matches } from "../../../runtime/naming/labels.js";
import { elementOf, entitiesOf, isObject, mappedProperties, nestingOf } from "../../model/properties.js";
import type { PropertyModel } from "../../model/types.js";
import type { Columns } from "../columns.js";
import { list } from "../problems/problem.js";
import { isSameNoun, isTypo } from "./spelling.js";
import type { Meant, Unfilled } from "./unfilled.js";
import { unusedColumns } from "./unused-columns.js";

/** An object or a collection that could be built from several columns. */
interface Wanted {
  readonly namespace: string;
  readonly prefix: string | undefined;
  /** What a FROM item for it might be called. */
  readonly names: readonly string[];
  /** Empty for a collection of scalars. */
  readonly members: readonly PropertyModel[];
  readonly tag: "@OneToOne" | "@OneToMany";
}

/**
 * The columns that look meant for a nested property, and miss its namespace. With `isNeeded` the statement has an error
 * anyway, so that the best guess will do.
 */
export function meantNamespace(unfilled: Unfilled, columns: Columns, isNeeded: boolean): Meant | undefined {
  const { property } = unfilled;
  const nesting = nestingOf(property);
  const use = nesting?.use ?? elementOf(property.use);
  if (!use || property.json || !(nesting || isObject(use))) return undefined;
  const namespace = nesting?.namespace ?? property.name;
  const wanted: Wanted = {
    namespace,
    prefix: nesting?.prefix,
    names: [namespace, property.name, ...entitiesOf(use).flatMap(({ name }) => name ?? [])],
    members: entitiesOf(use).flatMap(mappedProperties),
    tag: nesting?.as === "one" ? "@OneToOne" : "@OneToMany",
  };
  return meantLabels(unfilled, wanted, columns) ?? meantItem(unfilled, wanted, columns, isNeeded);
}

function columnOf(member: PropertyModel, { context }: Columns): string | undefined {
  return context.names.column(member, "read");
}

/** Labels such as `songs$id` or `song_id`, where `song$id` is wanted. */
function meantLabels({ property, prefix }: Unfilled, wanted: Wanted, columns: Columns): Meant | undefined {
  const found = unusedColumns(columns).flatMap((index) => {
    const { label, form } = columns.at(index);
    if (form !== "labelled") return [];
    const text = loose(label).replace(/[$.]/g, "");
    const names = wanted.members.map((member) => columnOf(member, columns) ?? member.name);
    const name = names.find(
      (name) => text.endsWith(loose(name)) && isCalled(text.slice(0, -loose(name).length), wanted),
    );
    return name === undefined ? [] : [{ index, label: `"${labelPrefix(prefix, wanted)}${name}"` }];
  });
  if (found.length === 0) return undefined;
  const mark = nestingOf(property) ? "Label" : "Mark the property @OneToMany, and label";
  const remedy = `${mark} its columns ${list(found.map(({ label }) => label))}.`;
  return { indexes: found.map(({ index }) => index), remedy };
}

function isCalled(name: string | undefined, { names }: Wanted): boolean {
  return name !== undefined && names.some((other) => isSameNoun(name, other) || isTypo(name, other));
}

function meantItem(unfilled: Unfilled, wanted: Wanted, columns: Columns, isNeeded: boolean): Meant | undefined {
  const { property, prefix, assignment } = unfilled;
  const { fromItems, columns: all } = columns.description;
  const { members, namespace, tag } = wanted;
  const unused = unusedColumns(columns);
  const fills = (member: PropertyModel, index: number): boolean =>
    matches({ name: member.name, column: columnOf(member, columns) }, all[index]!.label);
  const [first] = assignment.columns.values();
  const owners = first === undefined ? undefined : all[first]!.items[0];
  const candidates = fromItems.flatMap(({ alias, table }, item) => {
    if (columns.claimedItems.has(item) || item === owners) return [];
    // An item that has the namespace's name and was not claimed is the root's, or has no column to give.
    const isRefused = [alias, table].some((name) => name !== undefined && loose(name) === loose(namespace));
    if (isRefused && members.length > 0 && nestingOf(property)) return [];
    const own = [...all.keys()].filter((index) => all[index]!.items.includes(item));
    const free = own.filter((index) => isNeeded || unused.includes(index));
    const indexes = free.filter((index) => members.length === 0 || members.some((member) => fills(member, index)));
    const isWhole = members.every(
      (member) => member.omissible || nestingOf(member) || free.some((index) => fills(member, index)),
    );
    const isIdle = own.every((index) => unused.includes(index) || all[index]!.sides);
    const isNamed = isCalled(alias, wanted) || isCalled(table, wanted);
    // Where the user has named a namespace, another FROM item is not suggested only because its columns fit.
    const fitsAlone =
      fromItems.length > 1 && isWhole && members.length > 0 && (isNeeded || (isIdle && !property.relation?.namespace));
    if (indexes.length === 0 || !(isNamed ? isIdle || isWhole : fitsAlone)) return [];
    const isOnly = fromItems.every((other, at) => at === item || (other.table !== table && other.alias !== table));
    return [{ indexes, isNamed, alias, name: table !== undefined && isOnly ? table : alias }];
  });
  const named = candidates.filter(({ isNamed }) => isNamed);
  const found = named[0] ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (!found) return undefined;
  const { indexes, alias, name } = found;
  const stem = labelPrefix(prefix, wanted);
  if (members.length === 0 && nestingOf(property)!.as === "array") {
    return { indexes, remedy: `Label a key of ${alias} ${stem}key, and the value ${stem}value.` };
  }
  if (wanted.prefix !== undefined) return { indexes, remedy: `Label the columns of ${alias} ${stem}column.` };
  const orAlias = nestingOf(property) ? `, or give ${alias} the alias "${namespace}"` : "";
  return { indexes, remedy: `To fill it from ${name}, mark the property ${tag}(${JSON.stringify(name)})${orAlias}.` };
}
