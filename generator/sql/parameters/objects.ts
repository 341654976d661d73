import type { InsertStmt, Node, RangeVar } from "libpg-query";
import type { Span } from "../../model/location.js";
import type { ParameterUse } from "../../model/parameter-use.js";
import type { ConflictTarget, FoundObjects, ObjectSite } from "../../model/whole-objects.js";
import { applyEdits } from "../edits.js";
import { quote, spellPath } from "../identifiers.js";
import { relationName } from "../names.js";
import { loadParser, type Token } from "../parser.js";
import { parseStatement, type Statement } from "../statement.js";
import { spanOf } from "../tokens.js";
import { as, conjuncts, each, itemsOf, nodesIn, strings, withoutCasts } from "../tree.js";
import { joinParameters } from "./find.js";
import { objectPlaces } from "./object-places.js";

/** Spares queries the loading of the parser. */
const MAY_WRITE = /\b(insert|update)\b/i;
const STAND_IN = "sqlmap_object_";

/** A column list or a SET list. */
interface Clause {
  readonly table: RangeVar;
  readonly targets: readonly Node[] | undefined;
  readonly conditions: readonly (Node | undefined)[];
  readonly upsert?: InsertStmt;
}

/** Each `insert into t :row` and `set :patch`. */
export async function findObjects(text: string): Promise<FoundObjects | undefined> {
  if (!MAY_WRITE.test(text)) return undefined;
  const parser = await loadParser();
  const tokens = joinParameters(text, parser.scan(text) ?? []);
  const places = objectPlaces(tokens);
  // A column can be called `set`, so a statement that parses as it is has no objects.
  if (places.length === 0 || "tree" in parseStatement(parser, text)) return undefined;
  const standIns = places.map(({ command, first, last }, index) => ({
    ...spanOf(tokens, first, last),
    text: command === "insert" ? ` (${STAND_IN}${index}) values (default)` : ` ${STAND_IN}${index} = default`,
  }));
  const statement = parseStatement(parser, applyEdits(text, standIns).text);
  if ("problem" in statement) return { sites: undefined, standIns };
  const clauses = nodesIn(statement.tree).flatMap(clausesOf);
  const objectsAt = places.map(({ first, last }) =>
    tokens.slice(first, last + 1).flatMap((token) => (token.kind === "parameter" ? useOf(token) : [])),
  );
  const sites = places.map(({ command, first, last }, index): ObjectSite | undefined => {
    const clause = clauses.find(({ targets }) => namesOf(targets).includes(STAND_IN + index));
    if (!clause) return undefined;
    const { table, targets, conditions, upsert } = clause;
    const alias = table.alias?.aliasname ?? table.relname!;
    const names = namesOf(targets);
    const comma = names.length === 1 ? undefined : names[0] === STAND_IN + index ? "after" : "before";
    const span: Span = spanOf(tokens, first - Number(comma === "before"), last + Number(comma === "after"));
    return {
      command,
      objects: objectsAt[index]!,
      span,
      comma,
      table: relationName(table).slice(-2).map(quote).join("."),
      alias: spellPath(parser, [alias]),
      assigned: names.filter((name) => !name.startsWith(STAND_IN)),
      pins: conditions.flatMap(conjuncts).flatMap((condition) => pinsOf(condition, alias, statement)),
      conflict: upsert && conflictOf(upsert, statement, objectsAt),
    };
  });
  return { sites: sites.every((site) => site !== undefined) ? sites : undefined, standIns };
}

function useOf({ text, start, end }: Token): ParameterUse {
  return { path: text.slice(1).split("."), span: { start, end } };
}

function namesOf(targets: readonly Node[] | undefined): string[] {
  return each("ResTarget", targets).map(({ name }) => name!);
}

function clausesOf(node: Node): Clause[] {
  const [insert, update, merge] = [as("InsertStmt", node), as("UpdateStmt", node), as("MergeStmt", node)];
  if (update) return [{ table: update.relation!, targets: update.targetList, conditions: [update.whereClause] }];
  if (insert) {
    const { targetList, whereClause } = insert.onConflictClause ?? {};
    return [
      { table: insert.relation!, targets: insert.cols, conditions: [] },
      { table: insert.relation!, targets: targetList, conditions: [whereClause], upsert: insert },
    ];
  }
  return each("MergeWhenClause", merge?.mergeWhenClauses).map(({ targetList, condition }) => ({
    table: merge!.relation!,
    targets: targetList,
    conditions: [merge!.joinCondition, condition],
  }));
}

function pathOf(node: Node | undefined, { tokens, tokenIndex }: Statement): readonly string[] | undefined {
  const parameter = as("ParamRef", withoutCasts(node));
  return parameter && useOf(tokens[tokenIndex(parameter.location)]!).path;
}

function pinsOf(condition: Node, alias: string, statement: Statement): ObjectSite["pins"] {
  const { kind, name, lexpr, rexpr } = as("A_Expr", condition) ?? {};
  if (strings(name).at(-1) !== "=" || kind === "AEXPR_DISTINCT" || itemsOf(rexpr).length !== 1) return [];
  const [left, right] = [lexpr, itemsOf(rexpr)[0]].map((side) => as("RowExpr", side)?.args ?? [side]);
  const pin = (reference: Node | undefined, value: Node | undefined): ObjectSite["pins"] => {
    const [column, qualifier = alias] = strings(as("ColumnRef", reference)?.fields).toReversed();
    const path = pathOf(value, statement);
    return column !== undefined && qualifier === alias && path ? [{ column, path }] : [];
  };
  return left!.flatMap((one, index) => [...pin(one, right![index]), ...pin(right![index], one)]);
}

function conflictOf(
  { cols, selectStmt, onConflictClause }: InsertStmt,
  statement: Statement,
  objectsAt: readonly (readonly ParameterUse[])[],
): ConflictTarget {
  const { indexElems, conname } = onConflictClause?.infer ?? {};
  const row = objectsAt.find((_, index) => namesOf(cols).includes(STAND_IN + index));
  return {
    columns: each("IndexElem", indexElems).flatMap(({ name }) => name ?? []),
    constraint: conname,
    inserted:
      row?.map(({ path }) => path) ??
      nodesIn(selectStmt)
        .map((node) => pathOf(node, statement))
        .filter((path) => path !== undefined),
  };
}
