import type { A_Const, CaseExpr, Node, TypeCast } from "libpg-query";
import type { Form } from "../../model/json-facts.js";
import { as, each, equality } from "../tree.js";
import { factsOf, factsOfFailed } from "../walk/conditions.js";
import { resolve } from "../walk/resolve.js";
import { assuming, type Scope, valueOf } from "../walk/scope.js";
import { nullabilityOf } from "../walk/value.js";
import type { Walk } from "../walk/walk.js";
import { callForms } from "./calls.js";
import { columnForms } from "./columns.js";
import { constructorForms, subqueryValue } from "./constructors.js";
import {
  arrayOf,
  eitherOf,
  elementForms,
  type FormReader,
  inJson,
  parsedForms,
  scalar,
  UNKNOWN_FORMS,
  UNKNOWN_VALUE,
} from "./forms.js";
import { operatorForms } from "./operators.js";
import { namedForms } from "./types.js";

/** A column is followed once for each use, so the work can double with each CTE. */
const MAX_STEPS = 5000;

export function createFormReader(walk: Walk | undefined): FormReader {
  let steps = 0;
  const reader: FormReader = {
    isOwn: (scope) => scope.walk === walk,
    read(node, scope) {
      if (!node || ++steps > MAX_STEPS) return UNKNOWN_VALUE;
      const value = valueOf(node, scope);
      const forms =
        value.category === "text" ? textForms(node) : formsOf(node, value.category === "json", scope, reader);
      return { nullability: nullabilityOf(value), forms };
    },
  };
  return reader;
}

/** A view's stored definition casts each of its literals. */
function textForms(node: Node): readonly Form[] {
  const constant = as("A_Const", as("TypeCast", node)?.arg);
  return constant?.sval || constant?.isnull ? constantForms(constant) : scalar("text");
}

function formsOf(node: Node, isJson: boolean, scope: Scope, reader: FormReader): readonly Form[] {
  const column = resolve(node, scope);
  if (column) return columnForms(column, scope, reader);
  if ("A_Const" in node) return constantForms(node.A_Const);
  if ("TypeCast" in node) return castForms(node.TypeCast, isJson, scope, reader);
  if ("FuncCall" in node) return callForms(node.FuncCall, scope, reader);
  if ("A_Expr" in node) return operatorForms(node.A_Expr, scope, reader);
  if ("CaseExpr" in node) return eitherOf(caseBranches(node.CaseExpr, scope, reader), isJson);
  const choices = (as("CoalesceExpr", node) ?? as("MinMaxExpr", node))?.args;
  if (choices)
    return eitherOf(
      choices.map((choice) => reader.read(choice, scope).forms),
      isJson,
    );
  if ("SubLink" in node) {
    const { subLinkType, subselect } = node.SubLink;
    if (subLinkType === "EXPR_SUBLINK") return subqueryValue(subselect, scope, reader).forms;
    if (subLinkType === "ARRAY_SUBLINK") return arrayOf("list", [subqueryValue(subselect, scope, reader)]);
  }
  if ("A_ArrayExpr" in node) {
    const items = (node.A_ArrayExpr.elements ?? []).map((element) => reader.read(element, scope));
    const shared = eitherOf(
      items.map((item) => item.forms),
      false,
    );
    return arrayOf(
      "tuple",
      items.map((item) => ({ ...item, forms: shared })),
    );
  }
  if ("A_Indirection" in node) {
    const { arg, indirection = [] } = node.A_Indirection;
    const index = indirection.length === 1 ? as("A_Indices", indirection[0]) : undefined;
    if (!index || valueOf(arg, scope).category !== "array") return UNKNOWN_FORMS;
    return index.is_slice ? reader.read(arg, scope).forms : elementForms(reader.read(arg, scope).forms);
  }
  if ("RowExpr" in node) return rowForms(node.RowExpr.args ?? [], scope, reader);
  if ("SQLValueFunction" in node) return /DATE|STAMP/.test(node.SQLValueFunction.op!) ? scalar("time") : UNKNOWN_FORMS;
  if ("SubLink" in node || "BoolExpr" in node || "NullTest" in node) return scalar("boolean");
  return constructorForms(node, scope, reader) ?? UNKNOWN_FORMS;
}

function constantForms({ isnull, sval, ival, boolval, fval }: A_Const): readonly Form[] {
  if (isnull) return [];
  if (sval) return [{ kind: "scalar", type: "text", constant: sval.sval ?? "" }];
  if (boolval) return [{ kind: "scalar", type: "boolean", constant: boolval.boolval ?? false }];
  if (ival) return [{ kind: "scalar", type: "number", constant: ival.ival ?? 0 }];
  return fval ? scalar("number") : UNKNOWN_FORMS;
}

function castForms({ arg, typeName }: TypeCast, isJson: boolean, scope: Scope, reader: FormReader): readonly Form[] {
  const { forms } = reader.read(arg, scope);
  if (forms.length === 0) return forms;
  const literal = as("A_Const", arg)?.sval?.sval;
  if (typeName?.arrayBounds && (literal === "{}" || (as("A_ArrayExpr", arg) && !as("A_ArrayExpr", arg)!.elements)))
    return arrayOf("tuple", []);
  if (!isJson) return namedForms(typeName, scope.walk.catalog);
  if (literal !== undefined) return parsedForms(literal);
  return forms.map((form) => (form.kind === "scalar" && !form.isJson ? { kind: "unknown" } : form));
}

function caseBranches({ arg, args, defresult }: CaseExpr, scope: Scope, reader: FormReader): (readonly Form[])[] {
  let rest = scope;
  const branches = each("CaseWhen", args).map(({ expr, result }) => {
    const test = arg ? equality(arg, expr!) : expr!;
    const { forms } = reader.read(result, assuming(rest, factsOf(test, rest)));
    rest = assuming(rest, factsOfFailed(test, rest));
    return forms;
  });
  return defresult ? [...branches, reader.read(defresult, rest).forms] : branches;
}

/** `row(a, b)` has the fields f1 and f2. */
function rowForms(args: readonly Node[], scope: Scope, reader: FormReader): readonly Form[] {
  if (args.some((val) => as("A_Star", as("ColumnRef", val)?.fields?.at(-1)))) return UNKNOWN_FORMS;
  const fields = args.map((argument, index) => ({
    key: `f${index + 1}`,
    value: inJson(reader.read(argument, scope)),
    isWritten: false,
  }));
  return [{ kind: "object", fields }];
}
