import type { SqlProblem } from "../model/description.js";
import { RECORD_ARRAY_TYPE_ID, RECORD_TYPE_ID, type Projection } from "../model/records.js";
import { walkAligned } from "../sql/columns/analyse.js";
import { applyEdits, type Edit } from "../sql/edits.js";
import { loadParser } from "../sql/parser.js";
import { fromJson } from "../sql/records/constructors.js";
import { outerQuery } from "../sql/records/outer-query.js";
import { unreadableRecord } from "../sql/records/problems.js";
import { Projector } from "../sql/records/project.js";
import { parseSent } from "../sql/sent.js";
import type { Statement } from "../sql/statement.js";
import type { CatalogReader } from "./catalog.js";
import type { Engine, RawDescription } from "./engine.js";

/** Rewrites SQL that the server has accepted. The server must then describe all but its records as it did before. */
export async function project(
  { engine, reader }: { readonly engine: Engine; readonly reader: CatalogReader },
  sql: string,
  projection: Projection,
): Promise<string | SqlProblem> {
  const parser = await loadParser();
  const statement = parseSent(parser, sql);
  const before = (await engine.describe(sql)) as RawDescription;
  const labels = before.fields.map(({ name }) => name);
  const walked = walkAligned(parser, statement, await reader.catalogFor(statement.tree), labels);
  let reason = "";
  for (const tracesNamed of [true, false]) {
    const projector = new Projector(walked, tracesNamed);
    const left = projection.columns.filter(
      ({ index, record }) => !projector.column(walked.query.outputs[index]!, record),
    );
    const around =
      left.length > 0 ? outerQuery(walked, labels, new Map(left.map(({ index, record }) => [index, record]))) : [];
    const { text } = applyEdits(sql, [
      ...around.slice(0, 1),
      ...projector.edits,
      ...parameterEdits(statement, projection),
      ...around.slice(1),
    ]);
    const after = await engine.describe(text);
    if (after.ok && isSameBesidesRecords(before, after, projection)) return text;
    reason = after.ok ? "that would change the type of another column or parameter" : after.message;
  }
  return unreadableRecord(reason);
}

function parameterEdits({ tokens, tree }: Statement, { parameters }: Projection): Edit[] {
  return parameters.flatMap(({ number, type, isArray }) =>
    tokens
      .filter(({ kind, text }) => kind === "positional" && text === `$${number}`)
      .map(({ start, end, text }) => ({ start, end, text: fromJson(text, type, isArray, !("CallStmt" in tree)) })),
  );
}

function isSameBesidesRecords(
  before: RawDescription,
  after: RawDescription,
  { columns, parameters }: Projection,
): boolean {
  const sameField = ({ name, typeId }: RawDescription["fields"][number], index: number): boolean =>
    name === before.fields[index]!.name &&
    (columns.some((column) => column.index === index)
      ? [RECORD_TYPE_ID, RECORD_ARRAY_TYPE_ID].includes(typeId)
      : typeId === before.fields[index]!.typeId);
  const sameParameter = (typeId: number, index: number): boolean =>
    typeId === after.parameterTypes[index] || parameters.some(({ number }) => number === index + 1);
  return (
    after.fields.length === before.fields.length &&
    after.fields.every(sameField) &&
    before.parameterTypes.every(sameParameter)
  );
}
