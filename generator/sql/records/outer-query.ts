import type { SelectStmt } from "libpg-query";
import type { RecordProjection } from "../../model/records.js";
import type { Edit } from "../edits.js";
import { quote } from "../identifiers.js";
import { nesting } from "../tokens.js";
import { as, each } from "../tree.js";
import type { WalkedStatement } from "../walk/statement.js";
import { byName } from "./constructors.js";

const COMMANDS = new Set(["select", "values", "table", "insert", "update", "delete", "merge"]);

/** Puts a query around the statement, for the composite values that cannot be taken apart inside it. */
export function outerQuery(
  { parser, statement }: WalkedStatement,
  labels: readonly string[],
  records: ReadonlyMap<number, RecordProjection>,
): Edit[] {
  const { tree, text, tokens } = statement;
  const names = labels.map((_, index) => `c${index + 1}`);
  const entries = names.map((name, index) => {
    const record = records.get(index);
    return `${record ? byName(parser, `sqlmap_rows.${name}`, record) : name} as ${quote(labels[index]!)}`;
  });
  const select = `select ${entries.join(", ")} from`;
  const insert = (at: number, sql: string): Edit => ({ start: at, end: at, text: sql });
  // A write must stay in the outermost WITH, so the statement's own WITH stays outside.
  const start = tokens[0]!.keyword === "with" ? commandStart(statement) : 0;
  if (as("SelectStmt", tree)) {
    // OFFSET keeps the planner from evaluating a column once for each of its fields.
    return [
      insert(start, `${select} (select * from (\n`),
      insert(text.length, `\n) sqlmap_rows offset 0) sqlmap_rows(${names.join(", ")})`),
    ];
  }
  return [
    insert(start, `${start > 0 ? "," : "with"} sqlmap_rows(${names.join(", ")}) as (\n`),
    insert(text.length, `\n) ${select} sqlmap_rows`),
  ];
}

/** The offset of what follows the last query of the outermost WITH. */
function commandStart({ tree, tokens, tokenIndex }: WalkedStatement["statement"]): number {
  const { withClause } = Object.values(tree)[0] as Pick<SelectStmt, "withClause">;
  const last = tokenIndex(each("CommonTableExpr", withClause!.ctes).at(-1)!.location);
  let [depth, hasQuery] = [0, false];
  for (let index = last + 1; ; index++) {
    const token = tokens[index]!;
    if (
      depth === 0 &&
      hasQuery &&
      tokens[index - 1]!.keyword !== "as" &&
      (COMMANDS.has(token.keyword ?? "") || (token.text === "(" && tokens[index - 1]!.text === ")"))
    )
      return token.start;
    hasQuery ||= depth === 0 && token.keyword === "as";
    depth += nesting(token);
  }
}
