import type { ResTarget } from "libpg-query";
import type { Span } from "../../model/location.js";
import type { FieldProjection, RecordProjection } from "../../model/records.js";
import type { Edit } from "../edits.js";
import { spellPath } from "../identifiers.js";
import { as, each, nodesIn } from "../tree.js";
import type { Output } from "../walk/scope.js";
import type { WalkedStatement } from "../walk/statement.js";
import { isNeverNull } from "../walk/value.js";
import { byName, converted, fieldName } from "./constructors.js";
import { Readers } from "./readers.js";
import { aliasOf, argumentSpans, referenceSpan } from "./spans.js";
import { traceField, traceFieldOf, type RowSite, type Trace } from "./trace.js";

/** Rewrites row values where the SQL makes them, so that the server builds only the fields that are wanted. */
export class Projector {
  readonly edits: Edit[] = [];
  readonly #walked: WalkedStatement;
  readonly #readers: Readers;
  readonly #tracesNamed: boolean;

  /** Without `tracesNamed`, a value of a composite type is left as it is made, and taken apart afterwards. */
  constructor(walked: WalkedStatement, tracesNamed: boolean) {
    this.#walked = walked;
    this.#readers = new Readers(walked);
    this.#tracesNamed = tracesNamed;
  }

  /** False if the column cannot be rewritten inside the statement. */
  column(output: Output, record: RecordProjection): boolean {
    if (this.#traced(traceField(output, this.#readers), record)) return true;
    const { definition, expression, entry } = output;
    const isReference = definition && expression && "ColumnRef" in expression && !this.#readers.isCompared(output);
    if (!isReference || !record.relation || !this.#tracesNamed) return false;
    const span = referenceSpan(this.#walked.statement, expression);
    this.#replace(span, byName(this.#walked.parser, this.#textOf(span), record), entry, output.name);
    return true;
  }

  #traced(trace: Trace | undefined, record: RecordProjection): boolean {
    if (!trace || trace.isShared || trace.sites.length === 0) return false;
    if (record.relation && (trace.isCompared || !this.#tracesNamed)) return false;
    for (const site of trace.sites) (site.isConstructor ? this.#constructed : this.#wholeRow).call(this, site, record);
    return true;
  }

  #wholeRow(site: RowSite, record: RecordProjection): void {
    const { parser, statement } = this.#walked;
    const alias = aliasOf(statement, site);
    const fields = record.fields.map((field) => {
      const output = site.fields[field.position]!;
      return this.#field(`${alias}.${fieldName(parser, output.name!)}`, site, output, field);
    });
    const row = `row(${fields.join(", ")})`;
    // Testing the whole row would make the server build it.
    const key = site.fields.find(
      (field, index) => isPrimaryKey(field) && record.fields.some(({ position }) => position === index),
    );
    const isThere = key ? `${alias}.${fieldName(parser, key.name!)} is not null` : `${alias}.* is distinct from null`;
    const label = as("ColumnRef", site.node)!
      .fields!.map((part) => as("String", part)?.sval)
      .findLast(Boolean);
    this.#replace(
      referenceSpan(statement, site.node),
      isNeverNull(site.value) ? row : `case when ${isThere} then ${row} end`,
      site.entry,
      label,
    );
  }

  /** A constructor keeps all its arguments, in their order. Text goes around each, since there may be edits inside it. */
  #constructed(site: RowSite, record: RecordProjection): void {
    argumentSpans(this.#walked.statement, site).forEach((span, index) => {
      const output = site.fields[index]!;
      const isColumn = output.column !== undefined;
      const value = isColumn ? this.#textOf(span) : "sqlmap_field.value";
      const sql = this.#field(value, site, output, record.fields[index]!);
      if (sql === value) return;
      if (isColumn) return void this.edits.push({ ...span, text: sql });
      const [before, after, ...more] = sql.split(value);
      if (more.length === 0) return this.#surround(span, `${before}(`, `)${after}`);
      // In a subquery, a window would see one row only.
      if (each("FuncCall", nodesIn(output.expression)).some(({ over }) => over)) {
        return void this.edits.push({ ...span, text: sql.replaceAll(value, () => `(${this.#textOf(span)})`) });
      }
      this.#surround(span, `(select ${sql} from (select `, " as value offset 0) sqlmap_field)");
    });
  }

  #field(value: string, site: RowSite, output: Output, field: FieldProjection): string {
    if (!field.record) return converted(value, field);
    if (this.#traced(traceFieldOf(site, output, this.#readers), field.record)) return value;
    return byName(this.#walked.parser, value, field.record);
  }

  /** An entry without AS must keep the label that its expression gave it. */
  #replace(span: Span, text: string, entry: ResTarget | undefined, label: string | undefined): void {
    const keepsLabel = entry && entry.name === undefined && label !== undefined;
    this.edits.push({ ...span, text: keepsLabel ? `${text} as ${spellPath(this.#walked.parser, [label])}` : text });
  }

  #surround({ start, end }: Span, before: string, after: string): void {
    this.edits.push({ start, end: start, text: before }, { start: end, end, text: after });
  }

  #textOf({ start, end }: Span): string {
    return this.#walked.statement.text.slice(start, end);
  }
}

function isPrimaryKey({ column, value }: Output): boolean {
  const { relation, name } = column?.origin ?? {};
  return (
    isNeverNull(value) &&
    relation?.uniqueKeys.some(({ isPrimary, columns }) => isPrimary && columns.includes(name!)) === true
  );
}
