// The names that a refused statement may have meant, and the edits that put them in.
import type { SqlEdit, SqlFix } from "../model/sql-fix.js";
import { nearest } from "../model/suggest.js";
import type { QualifiedName } from "../sql/catalog.js";
import { applyEdits } from "../sql/edits.js";
import { nameOf, spellPath } from "../sql/identifiers.js";
import { namesIn } from "../sql/names.js";
import { loadParser } from "../sql/parser.js";
import type { Statement } from "../sql/statement.js";
import { spanOf } from "../sql/tokens.js";
import type { CatalogReader } from "./catalog.js";
import type { Attempt } from "./describe-parameters.js";
import type { Engine, Refusal } from "./engine.js";

export const UNDEFINED_TABLE = "42P01";
export const UNDEFINED_COLUMN = "42703";
export const UNDEFINED_FUNCTION = "42883";

/** The `a.b.c` that the server points at, with the indexes of its first and last token. */
export interface RefusedName {
  readonly name: QualifiedName;
  readonly first: number;
  readonly last: number;
}

/** Qualified only if the search path does not reach it. */
export async function nearestTable(reader: CatalogReader, name: QualifiedName): Promise<QualifiedName | undefined> {
  const relations = await reader.relationNames();
  const best = nearest(
    name.at(-1) ?? "",
    relations.map((relation) => relation.name),
  );
  const relation = relations.find((each) => each.name === best);
  return relation && (relation.visible ? [relation.name] : [relation.schema, relation.name]);
}

/** The columns of the statement's tables, but for the name itself. */
export async function otherColumns(reader: CatalogReader, { tree }: Statement, name: QualifiedName): Promise<string[]> {
  const found = await Promise.all(namesIn(tree).relations.map((relation) => reader.relation(relation)));
  const columns = found.flatMap((relation) => relation?.columns.map((column) => column.name) ?? []);
  return columns.filter((column) => column !== name.at(-1));
}

/** Only those after which the server has no more to say about this place. */
export async function spellingFixes(
  engine: Engine,
  reader: CatalogReader,
  statement: Statement,
  { answer: refusal, edits: sent }: Attempt<Refusal>,
  refused: RefusedName,
): Promise<SqlFix[]> {
  const fixes: SqlFix[] = [];
  for (const spellings of await meantNames(reader, statement, refusal, refused.name)) {
    for (const meant of spellings) {
      const edits = await renaming(statement, refused, meant, refusal.code === UNDEFINED_TABLE);
      const answer = await engine.describe(applyEdits(statement.text, [...sent, ...edits]).text);
      const isMended = answer.ok || (answer.position !== refusal.position && answer.message !== refusal.message);
      if (!isMended) continue;
      fixes.push({ title: `Change to ${edits[0]!.text}`, edits });
      break;
    }
  }
  return fixes;
}

/** For each thing that may be meant, the ways to name it, the closest to what is written first. */
async function meantNames(
  reader: CatalogReader,
  statement: Statement,
  { code, hint = "" }: Refusal,
  name: QualifiedName,
): Promise<QualifiedName[][]> {
  const [qualifier, own] = [name.slice(0, -1), name.at(-1)!];
  const among = (names: readonly string[]): QualifiedName[][] => {
    const meant = nearest(own, names);
    return meant === undefined || meant === own ? [] : [[[...qualifier, meant]]];
  };
  const isIn = (names: readonly QualifiedName[]): boolean => names.some((other) => other.join(".") === name.join("."));
  const { relations, routines } = namesIn(statement.tree);
  if (code === UNDEFINED_FUNCTION && isIn(routines)) return among(await reader.routineNames(name.at(-2)));
  if (code === UNDEFINED_TABLE && isIn(relations)) {
    const meant = await nearestTable(reader, name);
    return meant ? [[[...qualifier, meant.at(-1)!], meant]] : [];
  }
  if (code !== UNDEFINED_COLUMN) return [];
  const hinted = [...hint.matchAll(/"([^".]+)\.([^"]+)"/g)].map(([, alias, column]) => [
    [...qualifier, column!],
    [alias!, column!],
  ]);
  return hinted.length > 0 ? hinted : among(await otherColumns(reader, statement, name));
}

async function renaming(
  { tokens }: Statement,
  { name, first, last }: RefusedName,
  meant: QualifiedName,
  isTable: boolean,
): Promise<SqlEdit[]> {
  const parser = await loadParser();
  const own = spellPath(parser, meant.slice(-1));
  const keepsQualifier = meant.slice(0, -1).join(".") === name.slice(0, -1).join(".");
  const edit = keepsQualifier
    ? { ...spanOf(tokens, last), text: own }
    : { ...spanOf(tokens, first, last), text: spellPath(parser, meant) };
  // A table without an alias gives its name to its columns.
  const isQualifier = (index: number): boolean =>
    (index < first || index > last) && tokens[index + 1]?.text === "." && nameOf(tokens[index]!) === name.at(-1);
  const qualifiers = isTable ? [...tokens.keys()].filter(isQualifier) : [];
  return [edit, ...qualifiers.map((index) => ({ ...spanOf(tokens, index), text: own }))];
}
