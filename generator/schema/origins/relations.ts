import type { Node, RangeVar } from "libpg-query";
import type { Location } from "../../model/location.js";
import { as, each, itemsOf, strings } from "../../sql/tree.js";
import { type Change, creates, type History, means, type ObjectName, partsOf } from "./history.js";

/** A relation, or one of its columns. */
export interface Wanted extends ObjectName {
  readonly column?: string | undefined;
}

const RELATION = /^OBJECT_(?:TABLE|VIEW|MATVIEW|FOREIGN_TABLE)$/;

/** Where a relation or column was made, under whatever name it had then. Nothing if it is not there before that step. */
export function relationOrigin(history: History, wanted: Wanted, before = Infinity): Location | undefined {
  const { name, column } = wanted;
  for (const change of history.mentioning(name, before)) {
    const { tree, index, searchPath } = change;
    const isMeant = (relation: RangeVar | undefined): boolean => means(partsOf(relation), wanted, searchPath);
    const earlier = (other: Partial<Wanted> = {}): Location | undefined =>
      relationOrigin(history, { ...wanted, ...other }, index);
    const ofOther = (relation: RangeVar, step: number): Location | undefined => {
      for (const schema of relation.schemaname ? [relation.schemaname] : searchPath) {
        const found = relationOrigin(history, { schema, name: relation.relname!, column }, step);
        if (found) return found;
      }
      return undefined;
    };

    const rename = as("RenameStmt", tree);
    if (rename?.relation && RELATION.test(rename.renameType!)) {
      if (isMeant({ ...rename.relation, relname: rename.newname! })) return earlier({ name: rename.relation.relname! });
      if (isMeant(rename.relation)) return undefined;
    } else if (rename?.renameType === "OBJECT_COLUMN" && isMeant(rename.relation)) {
      if (rename.newname === column) return earlier({ column: rename.subname });
      if (rename.subname === column) return undefined;
    }

    const move = as("AlterObjectSchemaStmt", tree);
    if (move?.relation?.relname === name && move.newschema === wanted.schema) return ofOther(move.relation, index);

    const drop = as("DropStmt", tree);
    const dropped = drop && RELATION.test(drop.removeType!) ? (drop.objects ?? []) : [];
    if (dropped.some((object) => means(strings(itemsOf(object)), wanted, searchPath))) return undefined;

    const alter = as("AlterTableStmt", tree);
    const commands = column !== undefined && alter && isMeant(alter.relation) ? each("AlterTableCmd", alter.cmds) : [];
    for (const command of commands.reverse()) {
      const added = command.subtype === "AT_AddColumn" ? as("ColumnDef", command.def) : undefined;
      if (added && added.colname === column)
        return (command.missing_ok && earlier()) || change.locate(column!, added.location);
      if (command.subtype === "AT_DropColumn" && command.name === column) return undefined;
    }

    const creation = creationOf(tree);
    if (!creation || !creates(partsOf(creation.relation), wanted, change)) continue;
    if (creation.ifNotExists && earlier({ column: undefined })) return earlier();
    if (column === undefined) return change.locate(name, creation.relation.location);
    if (!creation.elements)
      return outputColumn(change, creation, column) ?? change.locate(name, creation.relation.location);
    const own = each("ColumnDef", creation.elements).find(({ colname, typeName }) => colname === column && typeName);
    if (own) return change.locate(column, own.location);
    // LIKE copies a table once, but a child keeps getting its parent's new columns.
    return [
      ...each("TableLikeClause", creation.elements).map(({ relation }) => ofOther(relation!, index)),
      ...each("RangeVar", creation.parents).map(
        (parent) => ofOther(parent, index) ?? (parent.relname === name ? undefined : ofOther(parent, before)),
      ),
    ].find((found) => found !== undefined);
  }
  return undefined;
}

interface Creation {
  readonly relation: RangeVar;
  readonly ifNotExists?: boolean | undefined;
  /** Absent where a query gives the columns. */
  readonly elements?: Node[];
  readonly parents?: Node[] | undefined;
  readonly query?: Node | undefined;
}

function creationOf(tree: Node): Creation | undefined {
  const table = as("CreateStmt", tree) ?? as("CreateForeignTableStmt", tree)?.base;
  if (table) {
    const { relation, if_not_exists, tableElts = [], inhRelations } = table;
    return { relation: relation!, ifNotExists: if_not_exists, elements: tableElts, parents: inhRelations };
  }
  const [view, copy] = [as("ViewStmt", tree), as("CreateTableAsStmt", tree)];
  const relation = view?.view ?? (copy?.into ?? as("SelectStmt", tree)?.intoClause)?.rel;
  return relation && { relation, ifNotExists: copy?.if_not_exists, query: (view ?? copy)?.query ?? tree };
}

/** The select-list entry that gives a column its name. */
function outputColumn(change: Change, { query }: Creation, column: string): Location | undefined {
  let select = as("SelectStmt", query);
  while (select?.larg) select = select.larg;
  const entry = each("ResTarget", select?.targetList).find(
    ({ name, val }) => (name ?? strings(as("ColumnRef", val)?.fields?.slice(-1))[0]) === column,
  );
  return entry && change.locate(column, entry.location);
}
