import type { BindingPlan } from "../../model/binding-plan.js";
import type { Placeholder } from "../../model/description.js";
import type { ObjectSite } from "../../model/whole-objects.js";
import { planBinding } from "../binding.js";
import type { PlanContext } from "../context.js";
import type { Expanded } from "./expand.js";
import type { Field } from "./fields.js";
import { nameOf } from "./paths.js";

export function planField(
  field: Field & Pick<ObjectSite, "command">,
  placeholder: Placeholder | undefined,
  context: PlanContext,
): BindingPlan | undefined {
  // Without the placeholder's path, no remedy offers a cast, for which the SQL has no place.
  const wanted = placeholder && ({ role: "value", type: placeholder.type, assumedText: false } as const);
  const binding = planBinding(field, wanted, field.location, context);
  const whenAbsent = field.command === "update" ? "stored" : field.column.isFilled ? "default" : "null";
  return binding && { ...binding, whenAbsent };
}

/** Makes messages call each field's parameter by its path. */
export function withFieldNames({ fields }: Expanded, context: PlanContext): PlanContext {
  if (!fields) return context;
  const spell = (text: string): string =>
    text.replace(/(?<=:)\w+/g, (name) => (fields.has(name) ? nameOf(fields.get(name)!) : name));
  return {
    ...context,
    report: (problem, location) =>
      context.report({ ...problem, message: spell(problem.message), remedy: spell(problem.remedy) }, location),
  };
}
