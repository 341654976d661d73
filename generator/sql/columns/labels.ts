import type { SqlProblem } from "../../model/description.js";
import { nameOf } from "../identifiers.js";
import { longLabel } from "../problems.js";
import type { Statement } from "../statement.js";
import { spanOf } from "../tokens.js";
import { each, nodesIn } from "../tree.js";
import { entryTokens } from "./spans.js";

const MAX_NAME_BYTES = 63;

/** The server cuts a long label without an error, after which it would match the wrong property or none. */
export function findLongLabel(statement: Statement, labels: readonly string[]): SqlProblem | undefined {
  const { tokens } = statement;
  const isLong = (index: number): boolean =>
    tokens[index]!.kind === "name" && Buffer.byteLength(nameOf(tokens[index]!)) > MAX_NAME_BYTES;
  if (!tokens.some((_, index) => isLong(index))) return undefined;
  const index = each("ResTarget", nodesIn(statement.tree))
    .filter(({ name, val }) => val && name !== undefined && labels.includes(name))
    .map((entry) => entryTokens(statement, entry)[1])
    .find(isLong);
  return index === undefined ? undefined : longLabel(nameOf(tokens[index]!), spanOf(tokens, index));
}
