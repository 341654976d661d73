import type { Describer } from "../../model/description.js";
import type { Insight } from "../../run/insight.js";
import { readLoadPlan } from "../../schema/load-plan.js";
import { History } from "../../schema/origins/history.js";
import { loadParser } from "../../sql/parser.js";

const histories = new WeakMap<Describer, History>();

/** A live database has none. */
export async function historyOf({ describer, schema }: Insight): Promise<History | undefined> {
  if (!describer || schema.database !== undefined) return undefined;
  const parser = await loadParser();
  if (!histories.has(describer)) histories.set(describer, new History(readLoadPlan(schema).loadPlan, parser));
  return histories.get(describer);
}
