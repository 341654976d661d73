import { createHash } from "node:crypto";
import type { Statement } from "../statement.js";
import { type BindTemplate, bindTemplate } from "./protocol/frontend.js";

/** All that can be worked out about sending a statement before it has a connection. */
export interface Plan {
  /** A hash of the text and the columns, so one name never stands for two statements, even behind a pooler. */
  readonly name: string;
  /** Only floats come in binary, since `extra_float_digits` can round their text. */
  readonly named: BindTemplate;
  readonly unnamed: BindTemplate;
  /** All that can comes in binary, which is less work on both ends. For a result whose types are known to be as built. */
  readonly binary: BindTemplate;
  /** It may write, so its columns are checked before it runs and not as it runs. */
  readonly describeFirst: boolean;
  /** A SELECT that locks no rows and calls no function that might write or wait. In doubt, it is not. */
  readonly plainRead: boolean;
}

/** A lock, SELECT INTO, a call of anything but a few keywords and pure functions, or text that could hide one. */
const NOT_PLAIN =
  /\b(for|into|(?!(in|any|from|join|on|using|where|and|or|count|lower)\b)\w+(?="?\s*[(/]))\b|--|[^ -~\s]/i;

const plans = /* @__PURE__ */ new WeakMap<Statement, Plan>();

export function planOf(statement: Statement): Plan {
  let plan = plans.get(statement);
  if (!plan) plans.set(statement, (plan = makePlan(statement)));
  return plan;
}

function makePlan({ sql, columns, binary = [] }: Statement): Plan {
  const hash = createHash("sha256").update(JSON.stringify([sql, columns]));
  const name = `sqlmap_${hash.digest("hex").slice(0, 24)}`;
  const floats = binary.filter((column) => /^float\d$/.test(String(columns![column]![1])));
  const template = (target: string, binaryColumns: readonly number[]): BindTemplate =>
    bindTemplate(target, binaryColumns.length > 0 ? columns!.map((_, column) => binaryColumns.includes(column)) : []);
  const describeFirst = columns !== undefined && /\breturning\b/i.test(sql);
  const plainRead = /^\s*select\b/i.test(sql) && !NOT_PLAIN.test(sql);
  return {
    name,
    plainRead,
    describeFirst,
    named: template(name, floats),
    unnamed: template("", floats),
    binary: template(name, binary),
  };
}
