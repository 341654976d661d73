import type { Describer } from "../../model/description.js";
import { locate, type SqlText } from "../../model/location.js";
import { written } from "../../model/parameter-use.js";
import { isObject } from "../../model/properties.js";
import {
  type FoundObjects,
  markOf,
  type Marks,
  type ObjectSite,
  type WritableColumn,
} from "../../model/whole-objects.js";
import type { PlanContext } from "../context.js";
import { withPathFixes } from "../fixes/spelling.js";
import type { Argument } from "../parameters.js";
import * as problems from "../problems/binding-objects.js";
import { replaceSpans } from "../splices.js";
import { checkPatch, checkRow } from "./checks.js";
import { type Field, fieldsOf, type Table } from "./fields.js";
import { reach } from "./paths.js";

/** A statement with each whole object spelled out, as if all its properties were present. */
export interface Expanded {
  readonly sql: SqlText;
  /** By the names of their parameters. Each has a name of its own, so that its `$n` can go when it is absent. */
  readonly fields?: ReadonlyMap<string, Field & Pick<ObjectSite, "command">>;
  /** Absent if no property can be absent. */
  readonly marks?: Marks | undefined;
}

/** Gives nothing if it has reported an error. */
export async function expandObjects(
  sql: SqlText,
  { sites, standIns }: FoundObjects,
  all: readonly Argument[],
  describer: Describer,
  outer: PlanContext,
): Promise<Expanded | undefined> {
  const tables = await Promise.all((sites ?? []).map(({ table }) => describer.describeTable(table)));
  // Describing this text reports the syntax error or the unknown table.
  if (!sites || tables.some(({ writable }) => !writable)) return { sql: replaceSpans(sql, standIns) };
  let hasError = false;
  const context: PlanContext = {
    ...outer,
    report(problem, location) {
      hasError ||= problem.severity === "error";
      outer.report(problem, location);
    },
  };
  let prefix = "sqlmap_field";
  while (sql.text.includes(prefix)) prefix += "_";
  const fields = new Map<string, Field & Pick<ObjectSite, "command">>();
  const fallbacks: string[] = [];
  const optional = (text: string): string => markOf(prefix, "[") + text + markOf(prefix, "]");
  const anyOf = (texts: readonly string[], fallback: string): string => {
    fallbacks.push(fallback);
    return markOf(prefix, "{") + texts.map(optional).join(", ") + markOf(prefix, "}");
  };

  function spell(site: ObjectSite, table: Table): string {
    const { command, comma, alias } = site;
    const own = checkedFields(sql, site, table, all, context);
    if (!hasError && own.length === 0)
      context.report(problems.nothingToWrite(context.subject, table.name), locate(sql, site.objects[0]!.span));
    if (hasError) return "";
    const values = own.map((field) => {
      const name = `${prefix}${fields.size}_`;
      fields.set(name, { ...field, command });
      return `:${name}`;
    });
    if (command === "insert") {
      const row = values.map((value, index) => (own[index]!.mayBeAbsent ? anyOf([value], "default") : value));
      return `(${own.map(({ column }) => column.sqlName).join(", ")}) values (${row.join(", ")})`;
    }
    const assignments = own.map(({ column }, index) => `${column.sqlName} = ${values[index]}`);
    if (comma) {
      const joined = assignments.map((text) => (comma === "before" ? `, ${text}` : `${text}, `));
      return joined.map((text, index) => (own[index]!.mayBeAbsent ? optional(text) : text)).join("");
    }
    if (!own.some(({ mayBeAbsent }) => mayBeAbsent)) return assignments.join(", ");
    const { sqlName } = harmlessColumn(own, table);
    return anyOf(assignments, `${sqlName} = ${alias}.${sqlName}`);
  }

  const edits = sites.map((site, index) => {
    const text = spell(site, { name: site.table.replaceAll('"', ""), columns: tables[index]!.writable! });
    const touches = site.comma !== "before" && /\S/.test(sql.text[site.span.start - 1]!);
    return { ...site.span, text: touches ? ` ${text}` : text };
  });
  if (hasError) return undefined;
  const varies = [...fields.values()].some(({ mayBeAbsent }) => mayBeAbsent);
  return { sql: replaceSpans(sql, edits), fields, marks: varies ? { prefix, fallbacks } : undefined };
}

function checkedFields(
  sql: SqlText,
  site: ObjectSite,
  table: Table,
  all: readonly Argument[],
  context: PlanContext,
): Field[] {
  const fields = site.objects.flatMap((use) => {
    const location = locate(sql, use.span);
    const object = reach(use.path, all, context);
    if ("code" in object || !isObject(object.use)) {
      withPathFixes({ sql }, use, context).report(
        "code" in object ? object : problems.notAnObject(context.subject, written(use), object.use),
        location,
      );
      return [];
    }
    const own = fieldsOf(object, table, location, context);
    if (own.length > 0 && site.command === "insert") checkRow(own, table, location, context);
    return own;
  });
  if (site.command === "update") checkPatch(fields, site, all, context);
  return fields;
}

/** What an empty patch assigns to itself. The role is most likely allowed to update the patch's own columns. */
function harmlessColumn(fields: readonly Field[], table: Table): WritableColumn {
  const byKey = (a: WritableColumn, b: WritableColumn): number => Number(!!a.primaryKey) - Number(!!b.primaryKey);
  const own = fields.map(({ column }) => column).sort(byKey);
  const candidates = [...own, ...table.columns.toSorted(byKey)];
  return candidates.find(({ firesTrigger, generated }) => !firesTrigger && !generated) ?? own[0]!;
}
