import type { ObjectForm } from "../../../model/json-facts.js";
import { allowsAbsence, mappedProperties } from "../../../model/properties.js";
import type { EntityType, PropertyModel } from "../../../model/types.js";
import type { PlanContext } from "../../context.js";
import { type Problem, warning } from "../../problems/problem.js";
import { entityFor, fieldFor, membersOf, type Pair } from "./pairs.js";
import { bare, meantFor } from "./similar-names.js";

/** The properties for which an object has no key. */
export function missingKeys({ value, use, place, concerns }: Pair, { subject, names }: PlanContext): Problem[] {
  const objects = value.forms.filter((form) => form.kind === "object");

  function check(form: ObjectForm, entity: EntityType, property: PropertyModel): Problem[] {
    if (fieldFor(form, property, entity, names)) return [];
    const taken = entity.properties.map((other) => fieldFor(form, other, entity, names));
    const spare = entity.rest ? [] : form.fields.filter((field) => !taken.includes(field));
    // A whole row usually has more columns than the type takes, so a similar name among them is chance.
    const meant = meantFor(
      property.name,
      spare.filter(({ key, isWritten }) => isWritten || bare(key) === bare(property.name)).map(({ key }) => key),
    );
    const mayLack = property.omissible || property.json?.empty !== undefined;
    const fails = !mayLack && !allowsAbsence(property.use);
    const isEverFilled = value.forms.some((one) => one.kind !== "object" || fieldFor(one, property, entity, names));
    if (!fails && meant === undefined && (mayLack || isEverFilled)) return [];
    const key = names.jsonKey(property);
    const outcome = fails ? "reading it fails" : "it is never filled";
    const message = `${subject}: the JSON has no key for ${place}.${property.name}, so ${outcome}.`;
    const remedy =
      meant === undefined
        ? `Add the key "${key}" in the SQL, or make the property optional.`
        : `Nothing takes the key "${meant}". Rename it to "${key}", or mark the property @ColumnName("${meant}").`;
    return [{ ...warning("SM4060", message, remedy), concerns: [property, entity, ...concerns] }];
  }

  return membersOf(use).flatMap((member) =>
    objects.flatMap((form) => {
      if (form.rest) return [];
      const entity = entityFor(form, member, names);
      if (entity) return mappedProperties(entity).flatMap((property) => check(form, entity, property));
      if (member.type.kind !== "union") return [];
      const { variants, discriminant } = member.type;
      const first = variants[0]!.entity;
      return check(
        form,
        first,
        first.properties.find(({ name }) => name === discriminant)!,
      );
    }),
  );
}
