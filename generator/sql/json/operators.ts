import type { A_Expr } from "libpg-query";
import type { Form } from "../../model/json-facts.js";
import { as, strings } from "../tree.js";
import { type Scope, valueOf } from "../walk/scope.js";
import { eitherOf, elementForms, type FormReader, scalar, UNKNOWN_FORMS, withoutNullItems } from "./forms.js";
import { concatenated, constantKey, memberForms } from "./objects.js";

const COMPARISONS = new Set(["=", "<>", "<", ">", "<=", ">=", "~~", "~~*"]);
/** Each CASE in a chain of `||` doubles the forms. */
const MAX_FORMS = 32;

export function operatorForms(expression: A_Expr, scope: Scope, reader: FormReader): readonly Form[] {
  const { kind, lexpr, rexpr } = expression;
  const name = strings(expression.name).join(".");
  const left = reader.read(lexpr, scope).forms;
  // `nullif(jsonb_agg(s), '[null]')` is a way to drop the row of a join that found none.
  if (kind === "AEXPR_NULLIF") return withoutNullItems(left);
  if (COMPARISONS.has(name)) return scalar("boolean");
  const key = constantKey(rexpr);
  if (name === "->") {
    if (key !== undefined) return memberForms(left, key);
    return as("A_Const", rexpr)?.ival && left.every(isUniform) ? elementForms(left) : UNKNOWN_FORMS;
  }
  const right = reader.read(rexpr, scope).forms;
  if (name === "||") {
    const isJson = [lexpr, rexpr].some((operand) => valueOf(operand, scope).category === "json");
    const [firsts, seconds] = [eitherOf([left], isJson), eitherOf([right], isJson)];
    if (firsts.length * seconds.length > MAX_FORMS) return UNKNOWN_FORMS;
    return firsts.flatMap((first) => seconds.map((second) => concatenated(first, second)));
  }
  if (name === "-" && key !== undefined && left.every((form) => form.kind === "object"))
    return left.map((form) => ({ ...form, fields: form.fields.filter((field) => field.key !== key) }));
  return arithmeticForms(name, left, right);
}

function isUniform(form: Form): boolean {
  return form.kind === "array" && form.layout !== "tuple";
}

function arithmeticForms(operator: string, [left]: readonly Form[], [right]: readonly Form[]): readonly Form[] {
  const types = [left, right].map((form) => (form?.kind === "scalar" && !form.isJson ? form.type : undefined));
  if (types.every((type) => type === "number")) return /^[-+*/%]$/.test(operator) ? scalar("number") : UNKNOWN_FORMS;
  if (operator === "+" && types.includes("time")) return scalar("time");
  const isFromTime = types[0] === "time" || types[0] === "difference";
  return isFromTime && (operator === "-" || operator === "+") ? scalar("difference") : UNKNOWN_FORMS;
}
