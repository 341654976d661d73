import type { PGlite } from "@electric-sql/pglite";
import { FIRST_USER_ID } from "../catalog-queries.js";
import { withoutStrings } from "../script/tokens.js";
import { literal } from "./extension-stubs.js";
import { run } from "./queries.js";

const dataStatement = /^(?:insert|update|delete|merge|with|truncate|select|values|table|lock|explain|do|call)\b|^\(/;

/** DDL on anything that a DAO could see, or dynamic SQL that does not begin with its command. */
const ddl =
  /\b(?:create|alter|drop|import)\s+(?!\s|(?:index|policy|role|user|database|publication|default|temp|temporary)\b)|\bexecute\s+(?!\s|function\b|procedure\b|on\b|(?:format\s*\(\s*)?(?:'|\$\w*\$)\s*[a-z])|\b(?:add|drop|rename)_?\w*column\s*\(|\bcreate_hypertable\b/i;

/** A comment's line, or a message to the log. */
const prose = /^\s*--.*|\braise\s+(?:\w+\s+)?'(?:[^']|'')*'/gim;

/** Whether the statement only moves data, as far as its text and the functions that it calls show. */
export async function onlyMovesData(database: PGlite, sql: string, outline: string): Promise<boolean> {
  if (!dataStatement.test(outline)) return false;
  const isBlock = outline.startsWith("do ");
  const code = isBlock ? sql : withoutStrings(sql);
  if (!isBlock && /(?<!\b(?:insert|merge)\s+)\binto\b/i.test(code)) return false;
  const seen = new Set<string>();
  for (let texts: readonly string[] = [code]; texts.length > 0;) {
    const text = texts.join(";").replace(prose, "");
    if (ddl.test(text)) return false;
    const called = [...text.toLowerCase().matchAll(/(\w+)"?\s*\(/g)].map((match) => match[1]!);
    const names = [...new Set(called)].filter((name) => !seen.has(name));
    for (const name of names) seen.add(name);
    const bodies = await run(
      database,
      `select coalesce(pg_catalog.pg_get_function_sqlbody(oid), prosrc) from pg_catalog.pg_proc
       where oid >= ${FIRST_USER_ID} and lower(proname) = any(${literal(`{${names.map((name) => `"${name}"`).join()}}`)})`,
    );
    if (!bodies.ok) return false;
    texts = bodies.values;
  }
  return true;
}
