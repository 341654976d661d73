import type { SqlProblem } from "../../model/description.js";
import { type ParameterUse, replacing } from "../../model/parameter-use.js";
import { nameOf } from "../identifiers.js";
import type { Token } from "../parser.js";
import { misplacedParameter } from "../problems.js";
import { indexAt } from "../tokens.js";

/** The types that people write before a constant, as in `date '2024-05-06'`. */
const TYPE_BEFORE =
  /\b(?:time(?:stamp)?(?:tz|\s+with(?:out)?\s+time\s+zone)?|date|interval|uuid|jsonb?|inet|numeric)\s*$/i;
const INTERVAL_UNIT = /^\s+(year|month|week|day|hour|minute|second)s?\b/i;
const SETTING = /^set\s+(?:(local)\s+|session\s+(?!authorization))?(.+?)\s*(?:=|\bto)?\s*$/is;
const SETTING_NAMES: Partial<Record<string, string>> = {
  "time zone": "timezone",
  schema: "search_path",
  "session authorization": "session_authorization",
};
const DDL = new Set(["create", "alter", "drop", "comment", "grant", "revoke", "do"]);

/** For a parameter that stands where SQL takes no value. */
export function misplacedProblem(text: string, tokens: readonly Token[], use: ParameterUse): SqlProblem {
  return misplacedParameter(use, remedyAt(text, tokens, indexAt(tokens, use.span.start)));
}

function remedyAt(text: string, tokens: readonly Token[], index: number): string {
  const { text: parameter, start, end } = tokens[index]!;
  const [command, previous] = [tokens[0]!.keyword ?? "", tokens[index - 1]?.keyword];
  const [before, after] = [text.slice(tokens[0]!.start, start), text.slice(end)];
  const replace = (from: string, to: string): string => replacing(from + parameter, to);
  const fromPrevious = text.slice(tokens[index - 1]?.start, start);
  const splice = `For a name or a keyword, write {{${parameter.slice(1)}}}, and declare it as a required union of string literals.`;

  const [, local, setting] = SETTING.exec(before) ?? [];
  if (setting && !/^(transaction|constraints|local$)/i.test(setting)) {
    const name = setting.replaceAll('"', "").replace(/\s+/g, " ").toLowerCase();
    const call = `set_config(${literal(SETTING_NAMES[name] ?? name)}, ${parameter}, ${local !== undefined})`;
    return `SET takes no parameters. ${replace(before, `select ${call}`)}`;
  }
  if (command === "notify" && index === 3) {
    return `NOTIFY takes no parameters. ${replace(before, `select pg_notify(${literal(nameOf(tokens[1]!))}, ${parameter})`)}`;
  }
  if (DDL.has(command)) return `${command.toUpperCase()} takes no parameters. Write the value into the SQL. ${splice}`;

  const type = TYPE_BEFORE.exec(before)?.[0];
  const unit = previous === "interval" ? INTERVAL_UNIT.exec(after) : null;
  if (unit) return replacing(fromPrevious + parameter + unit[0], `(${parameter} * interval '1 ${unit[1]}')`);
  const isDirection = /\border\s+by\b/i.test(before) && previous !== "interval";
  if (type && !isDirection) return replace(type, `${parameter}::${type.trim()}`);
  if (["in", "any", "all"].includes(previous ?? "")) return replace(fromPrevious, `${previous} (${parameter})`);
  if (previous === "is") return replace(fromPrevious, `is not distinct from ${parameter}`);
  if (previous === "set" && !/^\s*=/.test(after)) {
    return `To assign the properties that an object has, write set ${parameter}, with a comma before any other assignment.`;
  }
  if (previous === "values" || (command === "insert" && /\binto\s+[^\s(]+\s*(\([^()]*\)\s*)?$/i.test(before))) {
    return `To write a whole object, put it straight after the table: insert into t ${parameter}. Or give each column its property, as in (id, name) values (${parameter}.id, ${parameter}.name). For many rows, use @SqlBatch.`;
  }
  return `A parameter is only ever a value. ${splice}`;
}

function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
