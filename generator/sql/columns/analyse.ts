import type { Description, FromItem, ResultColumn } from "../../model/description.js";
import type { Catalog } from "../catalog.js";
import { dependenciesOf } from "../dependencies/index.js";
import type { Edit } from "../edits.js";
import { jsonFacts } from "../json/facts.js";
import { findLookalikes } from "../parameters/lookalikes.js";
import type { Parser } from "../parser.js";
import type { Statement } from "../statement.js";
import { as } from "../tree.js";
import type { Output } from "../walk/scope.js";
import { isStar } from "../walk/select-list.js";
import { type WalkedStatement, walkStatement } from "../walk/statement.js";
import { nullabilityOf, UNKNOWN } from "../walk/value.js";
import { writeFacts } from "../writes/facts.js";
import { align } from "./align.js";
import { labelFacts } from "./label-facts.js";
import { orderTerms } from "./order.js";
import { type KeyCandidate, primaryKeys } from "./primary-keys.js";
import { entrySpan, expressionText, isWritten, limitSpan } from "./spans.js";
import { expandStars } from "./stars.js";
import { sidesOf } from "./using-sides.js";

/** All that the parse tree says about a statement's result. */
export interface Analysis extends Pick<
  Description,
  "fromItems" | "orderBy" | "limit" | "dependencies" | "json" | "labels" | "lookalikes" | "writes"
> {
  readonly columns: readonly Omit<ResultColumn, "type">[];
  readonly keyCandidates: readonly KeyCandidate[];
  /** Spell out the stars. */
  readonly expansions: readonly Edit[];
}

/** `labels` are the server's, and have the last word. */
export function walkAligned(
  parser: Parser,
  statement: Statement,
  catalog: Catalog,
  labels: readonly string[],
): WalkedStatement {
  return { parser, statement, catalog, ...alignedWalk(statement, catalog, labels) };
}

export function analyse(walked: WalkedStatement, labels: readonly string[]): Analysis {
  const { parser, statement } = walked;
  const { outputs, selections } = walked.query;
  const isSetOperation = as("SelectStmt", statement.tree)?.larg !== undefined;
  const selection = isSetOperation || !selections[0] ? undefined : { ...selections[0], outputs };
  const fromItems = selection?.source.items ?? [];
  const limit = limitSpan(statement);
  const columns = outputs.map((output, index) => {
    const sides = selection ? sidesOf(parser, output, selection.scope, fromItems) : [];
    return { ...resultColumn(statement, output, labels[index]!, fromItems), ...(sides.length > 0 && { sides }) };
  });
  const dependencies = dependenciesOf(walked, fromItems);
  return {
    columns,
    fromItems,
    orderBy: orderTerms(statement.tree, outputs, selection),
    ...(limit && { limit }),
    dependencies,
    keyCandidates: selection ? primaryKeys(parser, statement, selection, columns, dependencies) : [],
    json: jsonFacts(walked),
    labels: labelFacts(walked),
    lookalikes: findLookalikes(walked),
    writes: writeFacts(walked),
    expansions: (selection ? [selection] : selections).flatMap((each) => expandStars(parser, statement, each)),
  };
}

function alignedWalk(
  { tree }: Statement,
  catalog: Catalog,
  labels: readonly string[],
): Pick<WalkedStatement, "query" | "levels"> {
  for (const assumesScalars of [true, false]) {
    try {
      const { query, levels } = walkStatement(tree, catalog, assumesScalars);
      const outputs = align(query.outputs, labels);
      if (outputs) return { query: { ...query, outputs }, levels };
    } catch {
      // A statement that the server accepts must build, even one that is too deep or too odd for the walk.
      break;
    }
  }
  return { query: { outputs: labels.map((name) => ({ name, value: UNKNOWN })), selections: [] }, levels: [] };
}

function resultColumn(
  statement: Statement,
  output: Output,
  label: string,
  fromItems: readonly FromItem[],
): Omit<ResultColumn, "type"> {
  const { entry, column } = output;
  const form = entry && isStar(entry) ? "star" : entry?.name === undefined ? "plain" : "labelled";
  const computed = isWritten(entry) && form !== "star" ? expressionText(statement, entry) : label;
  const isWholeRow = column?.isRow === true;
  const qualifier = column?.merged || isWholeRow ? [] : (column?.qualifier.slice(-1) ?? []);
  return {
    label,
    form,
    items: isWholeRow ? [] : (column?.owners ?? []).map((item) => fromItems.indexOf(item)).sort((a, b) => a - b),
    source: column ? [...qualifier, column.name].join(".") : computed,
    nullability: nullabilityOf(output.value),
    span: entrySpan(statement, entry),
  };
}
