import { isDeepStrictEqual } from "node:util";
import type { Describer, DescribeResult, Description, SqlProblem } from "../model/description.js";
import { analyse, walkAligned } from "../sql/columns/analyse.js";
import { findLongLabel } from "../sql/columns/labels.js";
import { applyEdits, type Edit } from "../sql/edits.js";
import { misplacedProblem } from "../sql/parameters/misplaced.js";
import { findRoles } from "../sql/parameters/roles.js";
import { loadParser, type Parser } from "../sql/parser.js";
import { parseStatement, type Statement } from "../sql/statement.js";
import { createTypeReader } from "./catalog-types.js";
import { type CatalogReader, createCatalogReader } from "./catalog.js";
import { addedColumns, textAroundAdded } from "./describe-added-columns.js";
import { type TypedEngine, widenConditionals } from "./describe-conditionals.js";
import { type Attempt, settleParameters } from "./describe-parameters.js";
import { refusalProblem } from "./describe-refusal.js";
import { describeRecords } from "./describe-records.js";
import { readListing } from "./listing.js";
import { project } from "./project.js";
import { describeTable } from "./describe-table.js";
import { tableKeys } from "./describe-table-keys.js";
import type { Engine, RawDescription } from "./engine.js";

interface Schema extends TypedEngine {
  readonly reader: CatalogReader;
}

/** A describer remembers what it reads from the catalog, so a changed schema needs a new one. */
export function createDescriber(engine: Engine): Describer {
  const schema = { engine, reader: createCatalogReader(engine), typeOf: createTypeReader(engine) };
  return {
    describe: (text) => describe(schema, text),
    project: (sql, projection) => project(schema, sql, projection),
    listing: () => readListing(engine),
    describeTable: (name) => describeTable(schema.reader, schema.typeOf, name),
  };
}

async function describe(schema: Schema, text: string): Promise<DescribeResult> {
  const parser = await loadParser();
  const statement = parseStatement(parser, text);
  const failure = (problem: SqlProblem): DescribeResult => ({ ok: false, problem, parameters: statement.parameters });
  if ("problem" in statement) return failure(statement.problem);
  const roles = findRoles(statement);
  if ("code" in roles) return failure(roles);

  const { answer, ...attempt } = await settleParameters(schema.engine, statement.text, roles);
  if (!answer.ok) return failure(await refusalProblem(schema, schema.reader, statement, { ...attempt, answer }));
  // The server does not look for parameters in a utility statement until it runs.
  const unseen = attempt.slots[answer.parameterTypes.length];
  if (unseen) return failure(misplacedProblem(text, statement.tokens, unseen.uses[0]));
  const longLabel = findLongLabel(
    statement,
    answer.fields.map((field) => field.name),
  );
  if (longLabel) return failure(longLabel);
  const widened = await widenConditionals(schema, statement, roles, { ...attempt, answer });
  return { ok: true, description: await description(schema, parser, statement, widened) };
}

async function description(
  schema: Schema,
  parser: Parser,
  statement: Statement,
  attempt: Attempt<RawDescription>,
): Promise<Description> {
  const { fields, parameterTypes } = attempt.answer;
  const [catalog, slotTypes, fieldTypes] = await Promise.all([
    schema.reader.catalogFor(statement.tree),
    Promise.all(parameterTypes.map(schema.typeOf)),
    Promise.all(fields.map((field) => schema.typeOf(field.typeId))),
  ]);
  const labels = fields.map((field) => field.name);
  const walked = walkAligned(parser, statement, catalog, labels);
  const { expansions, columns, keyCandidates, dependencies, ...rest } = analyse(walked, labels);
  const edits = [...attempt.edits, ...(await soundExpansions(schema.engine, statement, attempt, expansions))];
  const sqlWith = (...more: Edit[]): string => applyEdits(statement.text, [...edits, ...more]).text;
  const types = await describeRecords(
    { ...schema, walked, parameterCount: parameterTypes.length, sqlWith },
    fieldTypes,
  );
  const typed = columns.map((column, index) => ({ ...column, type: types[index]! }));
  const withAdded = await addedColumns(schema.engine, typed, sqlWith);
  // One column makes no fold.
  const keys =
    typed.length > 1 && (await tableKeys(schema, keyCandidates, typed, textAroundAdded(typed, withAdded, sqlWith)));
  return {
    sql: sqlWith(),
    placeholders: attempt.slots.map(({ uses, assumedText, widened }, index) => ({
      ...uses[0],
      type: slotTypes[index]!,
      assumedText,
      ...(widened && { inferredType: widened.inferred }),
    })),
    columns: typed,
    ...(withAdded && { addedColumns: withAdded }),
    dependencies: { ...dependencies, ...(keys && { tableKeys: keys }) },
    ...rest,
  };
}

/** The expansions after which the server still describes the statement the same. */
async function soundExpansions(
  engine: Engine,
  { text }: Statement,
  attempt: Attempt<RawDescription>,
  expansions: readonly Edit[],
): Promise<readonly Edit[]> {
  const sqlWith = (edits: readonly Edit[]): string => applyEdits(text, [...attempt.edits, ...edits]).text;
  const holds = async (edits: readonly Edit[]): Promise<boolean> =>
    isDeepStrictEqual(await engine.describe(sqlWith(edits)), attempt.answer);
  if (expansions.length === 0 || (await holds(expansions))) return expansions;
  const kept: Edit[] = [];
  for (const expansion of expansions) if (await holds([...kept, expansion])) kept.push(expansion);
  return kept;
}
