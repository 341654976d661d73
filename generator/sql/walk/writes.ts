import type { DeleteStmt, InsertStmt, MergeStmt, ReturningClause, UpdateStmt } from "libpg-query";
import { each } from "../tree.js";
import { assignment, insertion, mergeWrites, where } from "./assignments.js";
import { NO_FACTS } from "./facts.js";
import { fromSource } from "./from.js";
import { cross, NO_SOURCE } from "./join.js";
import { relationSource } from "./relation.js";
import { factsOfSameRow } from "./same-row.js";
import { assuming, enter, mapColumns, type Query, type Range, type Scope, type Source } from "./scope.js";
import { selectList } from "./select-list.js";
import { filter } from "./select.js";
import { nulled, UNKNOWN, type Value } from "./value.js";
import { mergedRow, writtenRow } from "./written-row.js";

export function insertQuery(insert: InsertStmt, outer: Scope): Query {
  const target = relationSource(insert.relation!, outer);
  const inserted = insertion(insert, target, outer);
  const conflict = insert.onConflictClause;
  const proposed = writtenRow(target, [inserted]);
  const scope = withExcluded(target, proposed, outer);
  const updated =
    conflict?.targetList && assignment(insert.relation!, conflict.targetList, where(conflict.whereClause, scope));
  outer.writes.set(insert, { scope, writes: updated ? [inserted, updated] : [inserted] });
  const row = updated ? writtenRow(target, [inserted, updated]) : proposed;
  const old = absent(target, "an inserted row has no OLD", outer);
  // Without ON CONFLICT, each row of the query comes back.
  const presence = conflict ? undefined : UNKNOWN;
  return { ...returning(insert.returningClause, row, { old, new: row }, outer), presence };
}

export function updateQuery(update: UpdateStmt, enclosing: Scope): Query {
  const target = relationSource(update.relation!, enclosing);
  const source = filter(fromSource(update.fromClause, enclosing, target), update.whereClause, enclosing);
  const outer = assuming(enclosing, factsOfSameRow(target, source, update.whereClause, enclosing));
  const scope = enter(outer, source);
  const updated = assignment(update.relation!, update.targetList, scope);
  outer.writes.set(update, { scope, writes: [updated] });
  const row = writtenRow(target, [updated]);
  const after = {
    ...source,
    ranges: [...row.ranges, ...source.ranges.slice(1)],
    columns: [...row.columns, ...source.columns.slice(row.columns.length)],
  };
  return returning(update.returningClause, after, { old: target, new: row }, outer);
}

export function deleteQuery(remove: DeleteStmt, enclosing: Scope): Query {
  const target = relationSource(remove.relation!, enclosing);
  const source = filter(fromSource(remove.usingClause, enclosing, target), remove.whereClause, enclosing);
  const outer = assuming(enclosing, factsOfSameRow(target, source, remove.whereClause, enclosing));
  return returning(
    remove.returningClause,
    source,
    { old: target, new: absent(target, "a deleted row has no NEW", outer) },
    outer,
  );
}

export function mergeQuery(merge: MergeStmt, outer: Scope): Query {
  const target = relationSource(merge.relation!, outer);
  const given = fromSource([merge.sourceRelation!], outer);
  const writes = mergeWrites(merge, target, given, outer);
  outer.writes.set(merge, { scope: enter(outer, cross(target, given)), writes });
  const row = mergedRow(target, writes);
  const lacksSource = each("MergeWhenClause", merge.mergeWhenClauses).some(
    ({ matchKind }) => matchKind === "MERGE_WHEN_NOT_MATCHED_BY_SOURCE",
  );
  // Which rows come back is up to the WHEN clauses, so a source column is either never NULL or unknown.
  const input = changed(given, "source", (value) =>
    lacksSource || value.own !== "never" || value.nulledBy.length > 0 ? UNKNOWN : value,
  );
  const source = { ...cross(input, row), items: [...row.items, ...input.items], facts: NO_FACTS, equalities: [] };
  const versions = { old: changed(target, "old", () => UNKNOWN), new: changed(target, "merged", () => UNKNOWN) };
  return returning(merge.returningClause, source, versions, outer);
}

function changed(source: Source, version: string, change: (value: Value) => Value): Source {
  return mapColumns(source, (column) => ({ ...column, key: `${column.key}/${version}`, value: change(column.value) }));
}

function absent(target: Source, reason: string, { walk }: Scope): Source {
  const join = walk.newJoin({ reason });
  return changed(target, "absent", (value) => nulled(value, [join]));
}

/** The range of a one-item source under another name. */
function aliased(source: Source, alias: string): Range {
  const qualifier = [alias];
  return { ...mapColumns(source, (column) => ({ ...column, qualifier })).ranges[0]!, qualifier };
}

function withExcluded(target: Source, excluded: Source, outer: Scope): Scope {
  return enter(outer, { ...target, ranges: [...target.ranges, aliased(excluded, "excluded")] });
}

function returning(
  clause: ReturningClause | undefined,
  source: Source,
  versions: Record<"old" | "new", Source>,
  outer: Scope,
): Query {
  const options = each("ReturningOption", clause?.options);
  const ranges = (["old", "new"] as const).map((version) => {
    const option = options.find(({ option }) => option?.toLowerCase().endsWith(version));
    return aliased(versions[version], option?.value ?? version);
  });
  // A level further out, since a FROM item that is called old or new comes first.
  const scope = enter(enter(outer, { ...NO_SOURCE, ranges }), source);
  const outputs = selectList(clause?.exprs, scope);
  return { outputs, selections: [{ outputs, scope, source }] };
}
