import type { SqlProblem } from "../model/description.js";
import { castRemedy, replacing, written } from "../model/parameter-use.js";
import { didYouMean } from "../model/suggest.js";
import type { QualifiedName } from "../sql/catalog.js";
import { applyEdits } from "../sql/edits.js";
import { nameOf, quote } from "../sql/identifiers.js";
import { namesIn } from "../sql/names.js";
import { misplacedProblem } from "../sql/parameters/misplaced.js";
import { foreignProblem } from "../sql/parameters/other-syntaxes.js";
import { quotedRemedy } from "../sql/parameters/quoted.js";
import { refused } from "../sql/problems.js";
import type { Statement } from "../sql/statement.js";
import { indexAt, spanOf } from "../sql/tokens.js";
import type { CatalogReader } from "./catalog.js";
import { neededCasts } from "./describe-casts.js";
import type { TypedEngine } from "./describe-conditionals.js";
import { type Attempt, refusalOffset } from "./describe-parameters.js";
import {
  nearestTable,
  otherColumns,
  spellingFixes,
  UNDEFINED_COLUMN,
  UNDEFINED_FUNCTION,
  UNDEFINED_TABLE,
} from "./describe-spelling.js";
import type { Refusal } from "./engine.js";

const SYNTAX_ERROR = "42601";
const AMBIGUOUS_COLUMN = "42702";
/** A missing function or operator, type, schema or cast. */
const MAY_BE_OF_EXTENSION = [UNDEFINED_FUNCTION, "42704", "3F000", "42846"];

export async function refusalProblem(
  schema: TypedEngine,
  reader: CatalogReader,
  statement: Statement,
  attempt: Attempt<Refusal>,
): Promise<SqlProblem> {
  const { answer: refusal, slots } = attempt;
  const { tokens } = statement;
  const offset = refusalOffset(attempt, refusal);
  const foreign = offset === undefined ? undefined : foreignProblem(statement.text, tokens, offset);
  if (foreign) return foreign;
  // The parser that sqlmap embeds is more lenient than the server, and lets `interval $1` and `set x = $1` pass.
  const misplaced = statement.parameters.find(({ span }) => span.start === offset);
  if (misplaced && refusal.code === SYNTAX_ERROR && /"\$\d+"/.test(refusal.message)) {
    return misplacedProblem(statement.text, tokens, misplaced);
  }
  const first = offset === undefined ? undefined : indexAt(tokens, offset);
  let last = first ?? 0;
  while (tokens[last + 1]?.text === "." && tokens[last + 2]) last += 2;
  const name =
    first === undefined
      ? []
      : tokens
          .slice(first, last + 1)
          .filter(({ text }) => text !== ".")
          .map(nameOf);

  const withNames = (text: string): string =>
    text.replace(/(?<![\w"])\$(\d+)/g, (placeholder, number: string) => {
      const slot = slots[Number(number) - 1];
      return slot ? written(slot.uses[0]) : placeholder;
    });
  const message = refusal.detail ? `${refusal.message} (${refusal.detail.replace(/\.$/, "")})` : refusal.message;
  const problem = (remedy: string): SqlProblem =>
    refused(withNames(message), remedy, first === undefined ? undefined : spanOf(tokens, first, last));
  const remedy =
    (await unknownFunctionRemedy(reader, statement, refusal, name)) ??
    (first === undefined ? undefined : quotedRemedy(tokens, first)) ??
    (await arrayCastRemedy(schema, statement, attempt));
  const withSpellings = async (found: SqlProblem): Promise<SqlProblem> =>
    first === undefined
      ? found
      : { ...found, spellings: await spellingFixes(schema.engine, reader, statement, attempt, { name, first, last }) };
  if (remedy) return withSpellings(problem(remedy));
  const casts = await neededCasts(schema, statement, attempt);
  if (casts.length === 0) {
    const own = refusal.hint ?? (await ownRemedy(reader, statement, refusal, name));
    const lack = MAY_BE_OF_EXTENSION.includes(refusal.code) ? await reader.extensionRemedy() : undefined;
    return withSpellings(problem(lack ? `${own} ${lack}` : own));
  }
  return { ...problem(castRemedy(casts.map((cast) => `${written(cast)}::${cast.type?.display ?? "text"}`))), casts };
}

/** For `unnest(:ids::integer)`, which casts an array to its element's type. */
async function arrayCastRemedy(
  { engine }: TypedEngine,
  { text, parameters }: Statement,
  { answer, edits }: Attempt<Refusal>,
): Promise<string | undefined> {
  for (const use of answer.code === UNDEFINED_FUNCTION ? parameters : []) {
    const cast = /^::\w+(?=\s*[,)])/.exec(text.slice(use.span.end))?.[0];
    if (!cast) continue;
    const end = use.span.end + cast.length;
    const mended = await engine.describe(applyEdits(text, [...edits, { start: end, end, text: "[]" }]).text);
    if (mended.ok) return replacing(written(use) + cast, `${written(use)}${cast}[]`);
  }
  return undefined;
}

/** The server says the same of a wrong name as of wrong arguments. */
async function unknownFunctionRemedy(
  reader: CatalogReader,
  { tree }: Statement,
  { code }: Refusal,
  name: QualifiedName,
): Promise<string | undefined> {
  const isCall = namesIn(tree).routines.some((routine) => routine.join(".") === name.join("."));
  if (code !== UNDEFINED_FUNCTION || !isCall) return undefined;
  const names = await reader.routineNames(name.at(-2));
  if (names.includes(name.at(-1)!)) return undefined;
  const remedy =
    (await reader.extensionRemedy()) ??
    "Correct it, put its schema before it, or create it or its extension in the schema.";
  return `${didYouMean(name.at(-1)!, names)}No function has this name. ${remedy}`;
}

async function ownRemedy(
  reader: CatalogReader,
  statement: Statement,
  { code }: Refusal,
  name: QualifiedName,
): Promise<string> {
  const general = "Correct the SQL, or bring the schema up to date.";
  if (code === AMBIGUOUS_COLUMN) return "Put the table's name or alias before it.";
  if (name.length === 0) return general;
  const { relations } = namesIn(statement.tree);
  if (code === UNDEFINED_TABLE) {
    const isRelation = relations.some((relation) => relation.join(".") === name.join("."));
    if (!isRelation) return "Use a name or an alias from the FROM clause.";
    return (await suggestTable(reader, name)) + ((await reader.extensionRemedy(name.at(-1))) ?? general);
  }
  if (code !== UNDEFINED_COLUMN) return general;
  return didYouMean(name.at(-1)!, await otherColumns(reader, statement, name)) + general;
}

/** A sentence with a space after it, or nothing. */
export async function suggestTable(reader: CatalogReader, name: QualifiedName): Promise<string> {
  const parts = await nearestTable(reader, name);
  if (!parts) return "";
  return `Did you mean ${parts.map((part) => (/^[a-z_][a-z\d_]*$/.test(part) ? part : quote(part))).join(".")}? `;
}
