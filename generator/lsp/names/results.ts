import type { ResultColumn } from "../../model/description.js";
import { locate, type Span } from "../../model/location.js";
import type { NodePlan, ResultPlan } from "../../model/result-plan.js";
import type { PropertyModel, TypeUse } from "../../model/types.js";
import { planVariant } from "../../plan/statement.js";
import type { Insight } from "../../run/insight.js";
import type { SqlInFile } from "../context.js";
import { offsetIn, quietContext, variantsOf } from "./variants.js";

/** What takes a result column's value. */
export interface Taker {
  /** `Song.title`, or words for what is no property. */
  readonly name: string;
  readonly use: TypeUse;
  readonly property?: PropertyModel;
}

export interface Result {
  readonly column: ResultColumn;
  readonly takers: readonly Taker[];
}

/** An entry of the outermost select list or RETURNING, as one variant of the statement has it. */
export interface Entry {
  /** The entry's text before and after the span that was asked about. */
  readonly before: string;
  readonly after: string;
  /** Several for a `*`. */
  readonly results: readonly Result[];
}

/** The entry that holds a span, once for each variant. Empty unless all of them have it. */
export async function entriesAt(statement: SqlInFile, span: Span, insight: Insight): Promise<Entry[]> {
  const model = statement.known?.model;
  const entries: Entry[] = [];
  for (const variant of await variantsOf(statement, insight)) {
    const { sql, described } = variant;
    const start = offsetIn(sql, locate(statement.sql, span));
    if (!described.ok || start === undefined) return [];
    const own = [...described.description.columns.entries()].filter(
      ([, { span }]) => span.start <= start && start < span.end,
    );
    if (own.length === 0) return [];
    // The run's own plan has other indexes, where it has pruned a star.
    const plan = model && planVariant(model, variant, described, quietContext(insight));
    const takers = plan ? takersIn(plan.result) : [];
    const whole = own[0]![1].span;
    entries.push({
      before: sql.text.slice(whole.start, start),
      after: sql.text.slice(start + span.end - span.start, whole.end),
      results: own.map(([index, column]) => ({ column, takers: takers.filter((taker) => taker.index === index) })),
    });
  }
  return entries;
}

type IndexedTaker = Taker & { readonly index: number };

function takersIn(result: ResultPlan): IndexedTaker[] {
  if (result.kind === "count") return [];
  const { source, returns } = result;
  return [
    ...("key" in returns ? takersOf(returns.key, { name: "the key of the Map" }) : []),
    ...("node" in source ? takersOf(source.node, { name: "the result" }) : []),
  ];
}

function takersOf(node: NodePlan, owner: Omit<Taker, "use">): IndexedTaker[] {
  if (node.kind === "column") return [{ ...owner, index: node.index, use: owner.property?.use ?? node.use }];
  if (node.kind === "union") return node.variants.flatMap((variant) => takersOf(variant.node, owner));
  const type = node.entity.name ?? (owner.property && owner.name);
  return node.fields.flatMap(({ property, source }) => {
    const own = { name: type ? `${type}.${property.name}` : property.name, property };
    return source.kind === "end" ? [] : takersOf(source.kind === "column" ? source : source.node, own);
  });
}
