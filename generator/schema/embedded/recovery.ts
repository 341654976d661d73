// What the loader does about a refused statement. All that it must remember is kept in the database.
import type { PGlite } from "@electric-sql/pglite";
import type { Refusal } from "../engine.js";
import { split } from "../script/split.js";
import { onlyMovesData } from "./data-statements.js";
import { extensionStub, literal, memberStub } from "./extension-stubs.js";
import { bundledExtensions } from "./extensions.js";
import { noteLostRows } from "./lost-rows.js";
import { noteMissingView, STUBBED_EXTENSIONS } from "./passed-over.js";
import { run } from "./queries.js";
import { uncheckedBodies, withoutMissingClause } from "./rewrites.js";
import { stubFor } from "./server-object-stubs.js";

/** Run `first` and then the statement again, or run another in its place. An empty one passes it over. */
export type Recovery = { readonly first: string } | { readonly instead: string };

const passOver: Recovery = { instead: "" };

/** SQLSTATEs of a missing function, object, table, schema, cast or library. */
const missingObject = new Set(["42883", "42704", "42P01", "3F000", "42846", "58P01"]);

const name = String.raw`((?:"[^"]*"|[^\s".(]+)(?:\s*\.\s*(?:"[^"]*"|[^\s".(]+))?)`;
const createdView = new RegExp(String.raw`\bview\s+(?:if\s+not\s+exists\s+)?${name}`, "i");
const changedTable = new RegExp(
  String.raw`^(?:alter\s+table|create\s+unique\s.*?\son)\s+(?:if\s+exists\s+)?(?:only\s+)?${name}`,
  "is",
);

/** Statements that define no column of a table. */
const accessory =
  /^(?:create|alter|drop) (?:or replace |unique |constraint |materialized )*(?:index|policy|trigger|event trigger|function|procedure|aggregate|operator|cast|statistics|text search|view) /;

/** ALTER TABLE with one such change only. It may name a view that was passed over. */
const tuning = /^alter table (?:if exists )?(?:only )?(?:\S+ \. )?\S+ (?:set \(|cluster on \S+|set access method \S+)$/;

export async function recoveryFor(database: PGlite, sql: string, refusal: Refusal): Promise<Recovery | undefined> {
  const { code, message } = refusal;
  const stub = stubFor(refusal) ?? stubForExtension(message);
  if (stub !== undefined) return { first: stub };
  // A syntax error may hide the next statement, behind a missing semicolon.
  if (code === "42601" && / at (?:or near|end of input)/.test(message)) return undefined;
  // A rewrite may have put a setting before the statement.
  const piece = [...split(sql)].at(-1);
  const outline = piece?.kind === "statement" ? piece.outline : "";
  const stubbed = await run(database, STUBBED_EXTENSIONS);
  const extensions = stubbed.ok ? stubbed.values : [];

  if (await onlyMovesData(database, sql, outline)) {
    // Nothing shows what a missing function would have done, unless it is an extension's.
    const isUnknownCall = /^(?:function|procedure) .* does not exist$/.test(message) && extensions.length === 0;
    return isUnknownCall && /^(?:select|call|do) /.test(outline) ? undefined : { instead: noteLostRows(sql, message) };
  }
  // The true extension may name its own schema, and so needs no search path.
  if (message.startsWith("no schema has been selected") && outline.startsWith("create extension "))
    return { instead: `${sql} schema public` };
  // A platform may provide the schema that a function's body names, as Supabase does `net`.
  if (code === "3F000" && /^create (?:or replace )?function /.test(outline) && !sql.startsWith(uncheckedBodies))
    return { instead: uncheckedBodies + sql };
  return (
    (extensions.length > 0 ? withoutExtensions(sql, outline, refusal, extensions) : undefined) ??
    withoutRows(sql, outline, refusal)
  );
}

function stubForExtension(message: string): string | undefined {
  const [, extension, version] =
    /^extension "(.*)" (?:is not available|has no installation script .* version "(.*)")/.exec(message) ?? [];
  return extension === undefined || bundledExtensions().has(extension) ? undefined : extensionStub(extension, version);
}

function withoutExtensions(
  sql: string,
  outline: string,
  refusal: Refusal,
  extensions: readonly string[],
): Recovery | undefined {
  const { code, message } = refusal;
  if (/^alter extension \S+ update\b/.test(outline)) return passOver;
  if (!missingObject.has(code) && !/^unrecognized parameter namespace|of type tid$/.test(message)) return undefined;
  const stub = memberStub(message, outline, extensions);
  if (stub !== undefined) return { first: stub };
  const rewritten = withoutMissingClause(sql, outline, refusal);
  if (rewritten !== undefined && rewritten !== sql) return { instead: rewritten };
  if (/^create (?:or replace |materialized |recursive )*view /.test(outline))
    return { instead: noteMissingView(createdView.exec(sql)![1]!, message) };
  return accessory.test(outline) || tuning.test(outline) ? passOver : undefined;
}

/** The rows here are not the application's: some were left out, and statements that mend them were passed over. */
function withoutRows(sql: string, outline: string, { code }: Refusal): Recovery | undefined {
  if (!/^(?:2[123]|55000|P0)/.test(code)) return undefined;
  if (/^create (?:materialized view|(?:\w+ )?table) .*\bas /.test(outline) && !/\bno\s+data$/i.test(sql))
    return { instead: `${sql.replace(/\bwith\s+data$/i, "")} with no data` };
  const table = changedTable.exec(sql)?.[1];
  return table === undefined ? undefined : { first: emptying(`${literal(table)}::regclass`) };
}

/** SQL that deletes the rows on which a deferred foreign key would fail the commit, and the DDL with it. */
export function withoutOrphans({ message }: Refusal): string | undefined {
  const key = /violates foreign key constraint "(.*?)"/.exec(message)?.[1];
  if (key === undefined) return undefined;
  return emptying(`(select max(conrelid)::regclass from pg_catalog.pg_constraint where conname = ${literal(key)})`);
}

function emptying(table: string): string {
  return `do $sqlmap$ declare role text := current_setting('session_replication_role'); begin
    set local session_replication_role = replica;
    execute format('delete from %s', ${table});
    perform set_config('session_replication_role', role, true);
  end $sqlmap$`;
}
