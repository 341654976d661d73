import type { DescribeResult } from "../../model/description.js";
import { locate, type Location, type Span, type SqlText } from "../../model/location.js";
import type { PlanContext } from "../../plan/context.js";
import { PropertyNames } from "../../plan/names.js";
import { type Expanded, expandObjects } from "../../plan/objects/expand.js";
import { type Argument, argumentsOf } from "../../plan/parameters.js";
import { planSplices } from "../../plan/splices.js";
import type { Insight } from "../../run/insight.js";
import { findObjects } from "../../sql/parameters/objects.js";
import { findSplices } from "../../sql/splices.js";
import type { SqlInFile } from "../context.js";

/** One of the texts that a statement can have, with its splices and whole objects spelled out. */
export interface Variant extends Expanded {
  readonly described: DescribeResult;
}

/** For planning whose mistakes the diagnostics show already. */
export function quietContext({ code }: Insight): PlanContext {
  const report = (): void => {};
  return {
    subject: "",
    names: new PropertyNames(code, report),
    localTimestamps: code.timestampZone === "local",
    report,
  };
}

export function argumentsIn({ known }: SqlInFile): Argument[] {
  return known ? argumentsOf(known.draft) : [];
}

/** These are the texts that the last run described, so their answers are at hand. Empty if one cannot be spelled out. */
export async function variantsOf(statement: SqlInFile, insight: Insight): Promise<Variant[]> {
  const { describer } = insight;
  if (!describer) return [];
  const [all, context] = [argumentsIn(statement), quietContext(insight)];
  const spliced = planSplices(statement.sql, await findSplices(statement.sql.text), all, context);
  const variants: Variant[] = [];
  for (const { sql } of spliced?.variants ?? []) {
    const objects = await findObjects(sql.text);
    const expanded = objects ? await expandObjects(sql, objects, all, describer, context) : { sql };
    if (!expanded) return [];
    variants.push({ ...expanded, described: await describer.describe(expanded.sql.text) });
  }
  return variants;
}

export function startsAt(sql: SqlText, span: Span, place: Location): boolean {
  const { file, start } = locate(sql, span);
  return file === place.file && start === place.start;
}

/** Where a variant's text has what stands at a place in a file. */
export function offsetIn({ text, pieces }: SqlText, place: Location): number | undefined {
  const piece = pieces.find(({ file, start, offset }, index) => {
    const length = (pieces[index + 1]?.offset ?? text.length) - offset;
    return file === place.file && start <= place.start && place.start < start + length;
  });
  return piece && piece.offset + place.start - piece.start;
}
