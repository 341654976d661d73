import { ColumnOwners } from "./claims.js";
import { hasPrefix } from "./labels.js";
import { type Node, type Candidate, candidatesFor } from "./node.js";
import type { Assigned, Assignment, Member, Shape, ShapeColumn, ShapeItem, Tie } from "./shape.js";

/**
 * Assigns a result's columns to an entity's properties, at every depth. The generator calls this for DAOs, and
 * the mappers call it for each result, without FROM items; so both follow one set of rules.
 */
export function assignColumns(
  shapes: readonly Shape[],
  columns: readonly ShapeColumn[],
  items: readonly ShapeItem[] = [],
  rootPrefix = "",
): Assigned {
  const owners = new ColumnOwners(shapes, columns, items, rootPrefix);
  const ties: Tie[] = [...owners.ties];
  const taken = new Set<number>();

  function assign(node: Node): Assignment {
    const children = new Map<Member, Assignment>();
    for (const child of node.children) {
      const assignment = assign(child);
      if (assignment.columns.size + assignment.children.size === 0) continue;
      for (const member of child.via) children.set(member, assignment);
    }
    const tiers = candidateTiers(node);
    const own = new Map<Member, number>();
    for (const member of node.members.filter((member) => !children.has(member))) {
      const candidates = tiers.map((tier) => candidatesFor(member, tier, columns)).find((found) => found.length > 0);
      if (!candidates) continue;
      const best = preferredColumns(candidates, columns);
      if (best.length > 1) ties.push({ kind: "columns", path: [...node.path, member.name], columns: best });
      own.set(member, best[0]!);
      for (const { index } of candidates) taken.add(index);
    }
    return { columns: own, children, item: node.item, prefixed: node.prefixed };
  }

  function candidateTiers(node: Node): (readonly Candidate[])[] {
    if (node.parent) return [node.prefixed, node.item === undefined ? [] : owners.candidatesOf(node.item)];
    const isShared = (index: number): boolean =>
      items.length === 1 || columns[index]!.form !== "labelled" || !taken.has(index) || owners.shared.has(index);
    return [owners.rootCandidates().filter(({ index }) => isShared(index))];
  }

  const root = assign(owners.root);
  const strays = [...columns.keys()].filter((index) => !taken.has(index) && hasPrefix(columns[index]!.label));
  return { root, ties, strays };
}

/** An `AS` label beats a column from `*`. A column selected twice, or also merged by USING, counts once. */
function preferredColumns(candidates: readonly Candidate[], columns: readonly ShapeColumn[]): number[] {
  const indexes = candidates.map(({ index }) => index);
  const hasLabel = indexes.some((index) => columns[index]!.form === "labelled");
  const competing = hasLabel ? indexes.filter((index) => columns[index]!.form !== "star") : indexes;
  const isDuplicateOf = (index: number, other: number): boolean => {
    const [a, b] = [columns[index]!, columns[other]!];
    if (a.label !== b.label || b.items.length === 0 || !b.items.every((item) => a.items.includes(item))) return false;
    return a.items.length > b.items.length || (a.source === b.source && other < index);
  };
  return competing.filter((index) => !competing.some((other) => isDuplicateOf(index, other)));
}

/** Whether a collection is selected at or below a node, so that rows must be folded. */
export function foldsRows(assignment: Assignment): boolean {
  return [...assignment.children].some(([member, child]) => member.nested!.kind === "many" || foldsRows(child));
}

/** The columns of a node's whole key; undefined if it has no key, or if part of it is not selected. */
export function keyColumns(shapes: readonly Shape[], assignment: Assignment): number[] | undefined {
  const columns = new Set<number>();
  for (const shape of shapes) {
    const keys = shape.members.filter((member) => member.key);
    if (keys.length === 0) return undefined;
    for (const member of keys) {
      const own = assignment.columns.get(member);
      const child = assignment.children.get(member);
      const found = child ? (keyColumns(member.nested!.shapes(), child) ?? columnsBelow(child)) : [own];
      for (const column of found) {
        if (column === undefined) return undefined;
        columns.add(column);
      }
    }
  }
  return [...columns];
}

/** A key, with a union's discriminant: variants from different tables can have equal keys. */
export function identityColumns(shapes: readonly Shape[], assignment: Assignment, key: readonly number[]): number[] {
  const tags = shapes.flatMap(({ members, discriminant }) => members.filter(({ name }) => name === discriminant));
  return [...new Set([...key, ...tags.flatMap((tag) => assignment.columns.get(tag) ?? [])])];
}

/** Every column that a node or one of its descendants reads. */
export function columnsBelow(assignment: Assignment): number[] {
  return [...new Set([...assignment.columns.values(), ...[...assignment.children.values()].flatMap(columnsBelow)])];
}
