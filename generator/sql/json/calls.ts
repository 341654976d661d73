import type { FuncCall } from "libpg-query";
import type { Form } from "../../model/json-facts.js";
import { as } from "../tree.js";
import { argumentsOf, calleeOf } from "../walk/routines.js";
import type { Scope } from "../walk/scope.js";
import { aggregatedRows } from "./constructors.js";
import {
  arrayOf,
  eitherOf,
  elementForms,
  type FormReader,
  inJson,
  present,
  UNKNOWN_FORMS,
  withoutNullItems,
} from "./forms.js";
import { concatenated, constantKey, type Entry, objectOf, stripped } from "./objects.js";
import { typeForms } from "./types.js";

/** Each gives a value of the same kind as its argument at this position. */
const LIKE_ARGUMENT = new Map([
  ..."abs any_value avg first_value lag last_value lead max min nth_value round sum"
    .split(" ")
    .map((name) => [name, 0] as const),
  ...["date_bin", "date_trunc", "timezone"].map((name) => [name, 1] as const),
]);

export function callForms(call: FuncCall, scope: Scope, reader: FormReader): readonly Form[] {
  const { builtIn, isAggregate, overloads } = calleeOf(call, scope.walk.catalog);
  if (call.func_variadic) return UNKNOWN_FORMS;
  const name = overloads.every((routine) => routine.builtIn) ? builtIn.replace("jsonb", "json") : "";
  const args = argumentsOf(call);
  const rows = isAggregate || call.over ? aggregatedRows(call.agg_filter, call.over !== undefined, scope) : scope;
  const formsAt = (index: number): readonly Form[] => reader.read(args[index], rows).forms;

  if (/^json_(build_object|object_agg)/.test(name)) {
    const entries = args.flatMap((key, index): Entry[] => (index % 2 === 0 ? [[key, args[index + 1]]] : []));
    return objectOf(entries, name.endsWith("_strict"), rows, reader);
  }
  switch (name) {
    case "json_build_array":
      return arrayOf(
        "tuple",
        args.map((argument) => reader.read(argument, rows)),
      );
    case "json_agg":
    case "array_agg":
      return arrayOf("aggregate", [reader.read(args[0], rows)]);
    case "json_agg_strict":
      return arrayOf("aggregate", [present(reader.read(args[0], rows))]);
    case "to_json":
    case "row_to_json":
    case "array_to_json":
      return inJson(reader.read(args[0], rows)).forms;
    case "json_strip_nulls":
      return args.length === 1 ? formsAt(0).map(stripped) : withoutNullItems(formsAt(0).map(stripped));
    case "json_set": {
      const key = /^\{(\w+)\}$/.exec(constantKey(args[1]) ?? "")?.[1];
      const objects = formsAt(0);
      if (key === undefined || args.length > 3 || objects.some(({ kind }) => kind !== "object")) return UNKNOWN_FORMS;
      const [added] = objectOf([[{ A_Const: { sval: { sval: key } } }, args[2]]], false, rows, reader);
      return objects.map((object) => concatenated(object, added!));
    }
    case "array_remove":
      return as("A_Const", args[1])?.isnull ? withoutNullItems(formsAt(0)) : formsAt(0);
    case "generate_series":
      return eitherOf([formsAt(0), formsAt(1)], false).map((form) =>
        form.kind === "scalar" ? withoutConstant(form) : form,
      );
    case "unnest":
    case "json_array_elements":
      return elementForms(formsAt(0));
  }
  // An extension's overloads, such as citext's max, keep the type too.
  const position = LIKE_ARGUMENT.get(builtIn);
  if (position !== undefined)
    return formsAt(position).map((form) => (form.kind === "scalar" ? withoutConstant(form) : form));
  const results = new Set(overloads.map(({ baseType }) => baseType));
  return results.size === 1 ? typeForms([...results][0]) : UNKNOWN_FORMS;
}

/** A function of a constant is another value, and a quoted literal may have been read as any type. */
function withoutConstant({ constant, ...form }: Form & { kind: "scalar" }): Form {
  return typeof constant === "string" ? { kind: "unknown" } : form;
}
