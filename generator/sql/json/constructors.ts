import type { JsonKeyValue, JsonOutput, Node } from "libpg-query";
import type { BuiltValue, Form } from "../../model/json-facts.js";
import { as, each } from "../tree.js";
import { factsOf } from "../walk/conditions.js";
import { allOf, unprovenFact } from "../walk/facts.js";
import { assuming, queryOf, type Scope } from "../walk/scope.js";
import { nullabilityOf } from "../walk/value.js";
import { fieldForms } from "./columns.js";
import { arrayOf, type FormReader, inJson, present, UNKNOWN_FORMS, UNKNOWN_VALUE } from "./forms.js";
import { type Entry, objectOf } from "./objects.js";
import { namesJson } from "./types.js";

/** Where an aggregate's arguments stand. A HAVING or a CASE around it may have ruled out the groups with NULLs. */
export function aggregatedRows(filter: Node | undefined, isWindow: boolean, scope: Scope): Scope {
  const rows = isWindow ? { ...scope, facts: scope.windowFacts ?? scope.facts } : (scope.grouping?.rows ?? scope);
  const unproved = new Set([...scope.facts].filter((fact) => fact.startsWith(unprovenFact(""))));
  return assuming(rows, allOf(unproved, factsOf(filter, rows)));
}

/** The one column of a subquery. */
export function subqueryValue(query: Node | undefined, scope: Scope, reader: FormReader): BuiltValue {
  const [output] = queryOf(query, scope).outputs;
  return output ? { nullability: nullabilityOf(output.value), forms: fieldForms(output, reader) } : UNKNOWN_VALUE;
}

/** The constructors of SQL/JSON, such as `json_object('id': id)`; undefined for any other node. */
export function constructorForms(node: Node, scope: Scope, reader: FormReader): readonly Form[] | undefined {
  // FORMAT JSON parses a text.
  const operand = (value: { raw_expr?: Node; format?: { format_type?: string } } | undefined): Node | undefined =>
    value?.format?.format_type === "JS_FORMAT_JSON" ? undefined : value?.raw_expr;
  const entry = (pair: JsonKeyValue | undefined): Entry => [pair?.key, operand(pair?.value)];
  const item = (value: BuiltValue, isAbsent = false): BuiltValue => (isAbsent ? present(value) : value);
  const returning = (output: JsonOutput | undefined, forms: Form[]): readonly Form[] =>
    !output || namesJson(output.typeName) ? forms : UNKNOWN_FORMS;

  if ("JsonScalarExpr" in node) return inJson(reader.read(node.JsonScalarExpr.expr, scope)).forms;
  if ("JsonObjectConstructor" in node) {
    const { exprs, absent_on_null = false, output } = node.JsonObjectConstructor;
    return returning(output, objectOf(each("JsonKeyValue", exprs).map(entry), absent_on_null, scope, reader));
  }
  if ("JsonArrayConstructor" in node) {
    const { exprs, absent_on_null, output } = node.JsonArrayConstructor;
    const values = each("JsonValueExpr", exprs).map((value) => reader.read(operand(value), scope));
    const canShift = absent_on_null && values.some(({ nullability }) => nullability.own !== "never");
    const items = values.map((value) => item(value, absent_on_null));
    return returning(output, arrayOf(canShift ? "list" : "tuple", items));
  }
  if ("JsonArrayQueryConstructor" in node) {
    const { query, output } = node.JsonArrayQueryConstructor;
    return returning(output, arrayOf("list", [present(subqueryValue(query, scope, reader))]));
  }
  const aggregate = as("JsonArrayAgg", node) ?? as("JsonObjectAgg", node);
  if (!aggregate) return undefined;
  const { constructor: clauses, absent_on_null = false } = aggregate;
  const rows = aggregatedRows(clauses?.agg_filter, clauses?.over !== undefined, scope);
  return returning(
    clauses?.output,
    "JsonArrayAgg" in node
      ? arrayOf("aggregate", [item(reader.read(operand(node.JsonArrayAgg.arg), rows), absent_on_null)])
      : objectOf([entry(as("JsonObjectAgg", node)!.arg)], absent_on_null, rows, reader),
  );
}
