import { createHash } from "node:crypto";
import { SqlmapError } from "../errors.js";
import type { Statement } from "../statement.js";
import { type BindTemplate, bindTemplate } from "./protocol/frontend.js";

/** All that can be worked out about sending a statement before it has a connection. */
export interface Plan {
  /** A hash of the text and the columns, so one name never stands for two statements, even behind a pooler. */
  readonly name: string;
  readonly binaryColumns: readonly number[];
  readonly named: BindTemplate;
  readonly unnamed: BindTemplate;
  /** It may write, so its columns are checked before it runs and not as it runs. */
  readonly describeFirst: boolean;
}

/** Matches the white space and comments before a statement's first word. */
export const LEADING_TRIVIA = /^(?:\s|--.*|\/\*[^]*?\*\/)*/;

const plans = /* @__PURE__ */ new WeakMap<Statement, Plan>();

export function planOf(statement: Statement): Plan {
  let plan = plans.get(statement);
  if (!plan) plans.set(statement, (plan = makePlan(statement)));
  return plan;
}

function makePlan({ sql, columns, floats = [] }: Statement): Plan {
  // The server would wait for data for ever.
  if (/^copy\b[^]*\bfrom\s+stdin\b/i.test(sql.replace(LEADING_TRIVIA, ""))) {
    throw new SqlmapError("COPY FROM STDIN has no data to load here. Use @SqlCopy.");
  }
  const hash = createHash("sha256").update(JSON.stringify([sql, columns]));
  const name = `sqlmap_${hash.digest("hex").slice(0, 24)}`;
  const binaryColumns = floats.filter((column) => /^float\d$/.test(String(columns?.[column]?.[1])));
  const template = (target: string): BindTemplate => bindTemplate(target, columns?.length ?? 0, binaryColumns);
  const describeFirst = columns !== undefined && /\breturning\b/i.test(sql);
  return { name, binaryColumns, named: template(name), unnamed: template(""), describeFirst };
}
