import { createHash } from "node:crypto";
import type { Statement } from "../statement.js";
import { bindTemplate, type BindTemplate } from "./protocol/frontend.js";
import { wordsOf } from "./sql-words.js";

/** What can be worked out about sending a statement before it has a connection. */
export interface StatementInfo {
  /** A hash of the text and the columns, so that one name never stands for two statements. */
  readonly name: string;
  /** Asks for text, but for floats, which `extra_float_digits` can round, and records, which carry their fields' types. */
  readonly named: BindTemplate;
  readonly unnamed: BindTemplate;
  /** Asks for all that it can in binary, which is less work on both ends. The types must be known to be the build's. */
  readonly binary: BindTemplate;
  /** The server plans it. Preparing any other statement, such as SET, would save nothing. */
  readonly isPlanned: boolean;
  /** It may write and give rows, so its columns must be checked before it runs. */
  readonly hasReturning: boolean;
  /** It may change `search_path`, which servers before version 18 do not report. */
  readonly setsSearchPath: boolean;
}

const infos = /* @__PURE__ */ new WeakMap<Statement, StatementInfo>();

export function infoOf(statement: Statement): StatementInfo {
  let info = infos.get(statement);
  if (!info) infos.set(statement, (info = makeInfo(statement)));
  return info;
}

function makeInfo(statement: Statement): StatementInfo {
  const { sql, columns } = statement;
  const binary = statement.binary ?? columns?.flatMap(([, , format], column) => (format ? [column] : [])) ?? [];
  const name = `sqlmap_${createHash("sha256")
    .update(JSON.stringify([sql, columns, binary]))
    .digest("hex")
    .slice(0, 24)}`;
  // Earlier releases name records and their arrays by id.
  const always = binary.filter((column) => /^(float\d|record(\[])?|2249|2287)$/.test(String(columns![column]![1])));
  const template = (target: string, binaryColumns: readonly number[]): BindTemplate =>
    bindTemplate(target, binaryColumns.length > 0 ? columns!.map((_, column) => binaryColumns.includes(column)) : []);
  return {
    name,
    named: template(name, always),
    unnamed: template("", always),
    binary: template(name, binary),
    isPlanned: /^(\(|(select|with|values|table|insert|update|delete|merge|call)\b)/i.test(wordsOf(sql)),
    hasReturning: columns !== undefined && /\breturning\b/i.test(sql),
    setsSearchPath: /search_path|^\s*set\s+(\w+\s+)?schema\b/i.test(sql),
  };
}
