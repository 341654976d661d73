import type { Location, Span } from "../../model/location.js";
import { actionFor } from "./actions.js";
import { unfilledPlaceholders } from "./problems.js";
import type { Statement } from "./split.js";
import type { Filling } from "./step.js";
import { tokenAt } from "./tokens.js";
import { valueOf, type Variables } from "./variables.js";

/** A placeholder, with offsets in its statement. */
interface Use extends Span {
  readonly name: string;
  readonly text: string;
}

/**
 * `${name}`, and Go's `{{ .name }}`, `{{ env "name" }}` and `{{ index .Options "name" }}`. They count inside strings too.
 */
const braced = /\$\{([\w.:-]+)\}|\{\{-?\s*(?:\.|(?:env|index\s+\.\w*)\s+")([\w.]+)"?\s*-?\}\}/g;
/** River's is a comment, and so empty by default. Left inside a string, it would change a name. */
const anyTool = new RegExp(String.raw`${braced.source}|/\* TEMPLATE: (\w+) \*/`, "g");
/** graphile-migrate's `:NAME`, which unlike psql's counts inside strings. */
const orCapitals = new RegExp(`${anyTool.source}|(?<!:):([A-Z][A-Z\\d_]+)`, "g");

/** What stands between the last semicolon and a role's name. */
const roleLeads = [
  /owner\s+to|authorization|grant|revoke/,
  /(?:create|alter|drop|set|local|session|for)\s+(?:role|user)(?:\s+if\s+exists)?/,
  /(?:grant|revoke|(?:create|alter)\s+policy)\s(?:(?!\busing\b|\bcheck\b)[^])*\s(?:to|from)/,
];
const beforeRole = new RegExp(
  String.raw`\b(?:${roleLeads.map(({ source }) => source).join("|")})\s+(?:[^\s,]+\s*,\s*)*["']?[\w$\{}]*$`,
  "i",
);
const beforeDatabase = /\b(?:on|alter)\s+database\s+"?$/i;

/**
 * A statement with its placeholders filled in. If it cannot do without one that has no value, that is an error, or
 * gives nothing where the statement shapes no schema.
 */
export function fillPlaceholders(
  source: string,
  statement: Statement,
  values: Variables,
  { location, isGraphile }: { location: Location; isGraphile: boolean },
): { sql: string; fillings: Filling[] } | undefined {
  const uses = usesIn(source, statement, isGraphile);
  if (uses.length === 0) return { sql: source, fillings: [] };
  const unset = uses.filter(({ name }) => !values.has(name));
  const standIns: Variables = new Map();
  const needed: Use[] = [];
  for (const use of unset) {
    const standIn = standInFor(use, source);
    if (standIn !== undefined) standIns.set(use.name, standIn);
    else if (isNeeded(use, source, statement, location.file)) needed.push(use);
  }
  if (needed[0]) {
    if (shapesNothing(statement)) return undefined;
    const { start, end } = needed[0];
    const names = [...new Set(needed.map(({ name }) => name))];
    throw unfilledPlaceholders(names, { ...location, start: location.start + start, end: location.start + end });
  }
  const fillings: Filling[] = [];
  let [sql, at] = ["", 0];
  for (const { name, text, start, end } of uses) {
    const from = values.has(name) ? values : standIns;
    if (!from.has(name)) continue;
    const value = text.startsWith(":") ? valueOf(text, from) : from.get(name)!;
    sql += source.slice(at, start);
    fillings.push({ start: sql.length, end: sql.length + value.length, sourceLength: text.length });
    [sql, at] = [sql + value, end];
  }
  return { sql: sql + source.slice(at), fillings };
}

/** The key under which the config can give this text a value. */
export function placeholderName(text: string): string | undefined {
  const [match] = text.matchAll(braced);
  return match ? (match[1] ?? match[2]) : /^:['"]?(\w+)/.exec(text)?.[1];
}

function usesIn(source: string, statement: Statement, isGraphile: boolean): Use[] {
  const uses = [...source.matchAll(isGraphile ? orCapitals : anyTool)].map((match) => {
    const [text, start] = [match[0], match.index];
    return { name: match.slice(1).join(""), text, start, end: start + text.length };
  });
  for (const variable of statement.variables) {
    const [start, end] = [variable.start - statement.start, variable.end - statement.start];
    const text = source.slice(start, end);
    if (uses.some((use) => use.start <= start && start < use.end)) continue;
    uses.push({ name: text.replace(/\W/g, ""), text, start, end });
  }
  return uses.sort((a, b) => a.start - b.start);
}

/** Any name serves for a role, since the loader makes one on demand. */
function standInFor({ name, text, start }: Use, source: string): string | undefined {
  if (text.startsWith("/*")) return "";
  const before = source.slice(Math.max(source.lastIndexOf(";", start) + 1, start - 2000), start);
  if (beforeDatabase.test(before)) return "postgres";
  return beforeRole.test(before) ? `_${name.toLowerCase().replace(/\W/g, "_")}` : undefined;
}

function shapesNothing({ outline }: Statement): boolean {
  if (/^(?:insert|update|delete|merge) /.test(outline)) return true;
  return actionFor(outline) === "check" && !outline.includes("search_path");
}

/** Whether the statement would fail, or would make something under the placeholder's own name. */
function isNeeded(use: Use, source: string, { outline }: Statement, file: string): boolean {
  const isFlyway = /[\\/](?:[VB]\d[\d._]*|R)__[^\\/]*$/.test(file);
  const hasSqlBody = outline.startsWith("do ") && !/ language (?!plpgsql)/.test(outline);
  let [at, previous, brackets] = [0, "", 0];
  for (;;) {
    // The body of a DO block is read as SQL, so its opening quote is a token by itself.
    const opensBody = hasSqlBody && /^(?:do|plpgsql)$/i.test(previous) && /^\$\w*\$/.exec(source.slice(at));
    const { kind, end } = opensBody ? { kind: "other", end: at + opensBody[0].length } : tokenAt(source, at);
    const word = source.slice(at, end);
    if (end > use.start) {
      if (kind === "blank") return false;
      if (kind === "string") return isFlyway && use.text.startsWith("$") && / as enum | add value /.test(outline);
      if (word.startsWith('"')) return !use.text.startsWith(":");
      // A colon is SQL's own in an array's slice, and after the key in JSON_OBJECT.
      return !use.text.startsWith(":") || (brackets === 0 && !/\bjson_object(?:agg)?\s*\(/i.test(source));
    }
    brackets += word === "[" ? 1 : word === "]" ? -1 : 0;
    if (kind !== "blank") previous = word;
    at = end;
  }
}
