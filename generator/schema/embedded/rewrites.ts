// Rewrites of a refused statement that leave its tables and columns as they would be.
import type { Span } from "../../model/location.js";
import type { Refusal } from "../engine.js";
import { tokenAt } from "../script/tokens.js";

interface Word extends Span {
  /** In lower case. A parenthesis holds all up to its match. */
  readonly text: string;
}

/** What may follow a DEFAULT or USING expression. */
const afterExpression = /^(?:,|not|null|constraint|check|unique|primary|references|generated|collate)$/;

/** PostgreSQL stores no plain NULL default. It refuses this one with the column's type, which the next rewrite uses. */
const untypedDefault = "coalesce(null::pg_catalog.tid)";

/** Put before a function, whose declared types are all that a DAO sees. */
export const uncheckedBodies = "set local check_function_bodies = off; ";

const replaced = (sql: string, { start, end }: Span, text: string): string =>
  sql.slice(0, start) + text + sql.slice(end);

/** The statement without the clause that needs what `refusal` misses. */
export function withoutMissingClause(sql: string, outline: string, { message }: Refusal): string | undefined {
  const type = /is of type (.*) but default expression is of type tid$/.exec(message)?.[1];
  if (type !== undefined) return sql.replace(untypedDefault, () => `coalesce(null::${type})`);
  // An unnamed check that was replaced has another name.
  if (/^constraint .* does not exist$/.test(message))
    return sql.replace(/\bdrop\s+constraint\s+(?!\s|if\b)/gi, "$&if exists ");
  if (outline.startsWith("drop "))
    return sql.replace(/^drop\s+(?:materialized\s+)?\w+\s+(?:concurrently\s+)?(?!\s|if\b)/i, "$&if exists ");
  if (/^create (?:or replace )?(?:function|procedure) /.test(outline) && !sql.startsWith(uncheckedBodies))
    return uncheckedBodies + sql;

  const words = wordsIn(sql, 0, sql.length);
  const namespace = /^unrecognized parameter namespace "(.*)"/.exec(message)?.[1];
  if (namespace !== undefined) return withoutOptions(sql, words, namespace);
  if (!/^(?:create|alter) (?:\w+ )?(?:table|domain) /.test(outline)) return undefined;
  const list = outline.startsWith("create ") ? words.find(({ text }) => text.startsWith("(")) : undefined;
  const clauses = [...clausesIn(words), ...(list ? clausesIn(wordsIn(sql, list.start + 1, list.end - 1)) : [])];
  const missing = missingName(message);
  const clause = clauses.find(({ start, end }) => missing && sql.slice(start, end).toLowerCase().includes(missing));
  return clause && replaced(sql, clause, clause.text);
}

function missingName(message: string): string | undefined {
  if (message.includes("operator class")) return "exclude";
  const name = /^function (?:\S*\.)?(\S+?)\(|^operator does not exist:.*? (?:\S*\.)?([^\w\s"]+) |"(?:\S*\.)?(.*?)"/;
  const castTo = /^cannot cast type .* to (?:\S*\.)?(.*)/.exec(message)?.[1];
  return (castTo ?? name.exec(message)?.slice(1).join(""))?.toLowerCase();
}

function withoutOptions(sql: string, words: readonly Word[], namespace: string): string | undefined {
  const index = words.findIndex(
    ({ text }, at) => text.includes(namespace) && /^(?:with|set)$/.test(words[at - 1]?.text ?? ""),
  );
  return index < 0 ? undefined : replaced(sql, words[index]!, "(fillfactor = 100)");
}

/** Each expression of a table's definition, with what can take its place. */
function* clausesIn(words: readonly Word[]): Generator<Word> {
  for (const [at, { text, start }] of words.entries()) {
    const next = words[at + 1];
    if (!next) return;
    const upTo = (stop: RegExp): number => {
      const after = words.findIndex((word, index) => index > at + 1 && stop.test(word.text));
      return words.at(after < 0 ? -1 : after - 1)!.end;
    };
    if (text === "check") yield { ...next, text: "(true)" };
    else if (text === "as" && words[at - 1]?.text === "always") yield { ...next, text: "(null)" };
    else if (text === "exclude") yield { start, end: upTo(/^,$/), text: "check (true)" };
    else if (text === "default") yield { start: next.start, end: upTo(afterExpression), text: untypedDefault };
    else if (text === "using" && words[at - 1]?.text !== "exclude")
      yield { start: next.start, end: upTo(/^,$/), text: "null" };
  }
}

function wordsIn(sql: string, from: number, to: number): Word[] {
  const words: Word[] = [];
  for (let [at, start, depth] = [from, from, 0]; at < to;) {
    const token = tokenAt(sql, at);
    const text = sql.slice(at, token.end);
    if (depth === 0) start = at;
    at = token.end;
    if (text === "(" || text === "[") depth++;
    if (text === ")" || text === "]") depth--;
    if (depth === 0 && token.kind !== "blank") words.push({ start, end: at, text: sql.slice(start, at).toLowerCase() });
  }
  return words;
}
