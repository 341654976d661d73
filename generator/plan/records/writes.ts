import { matches } from "../../../runtime/naming/labels.js";
import type { Access, BindingPlan } from "../../model/binding-plan.js";
import { recordIn, type Conversion, type RecordConversion } from "../../model/conversion.js";
import { locate, type Location } from "../../model/location.js";
import { boundProperties, entitiesOf } from "../../model/properties.js";
import type { FieldWrite } from "../../model/record-plan.js";
import type { Projection } from "../../model/records.js";
import { isJsonType } from "../../../runtime/values/table.js";
import { planBinding } from "../binding.js";
import type { Columns } from "../columns.js";
import { builtInName, conversionsIn } from "../conversion.js";
import * as problems from "./problems.js";

/** Plans the JSON from which the server builds a composite parameter. */
export class RecordWritePlanner {
  readonly plans = new Map<RecordConversion, FieldWrite[]>();
  readonly #columns: Columns;

  constructor(columns: Columns) {
    this.#columns = columns;
  }

  planParameter({ access }: BindingPlan, index: number): Projection["parameters"] {
    const { description, sql } = this.#columns;
    const { type, span } = description.placeholders[index]!;
    const holdsRecords = this.#planAccess(access, locate(sql, span));
    return holdsRecords ? [{ number: index + 1, type: type.display, isArray: type.kind === "array" }] : [];
  }

  #planAccess(access: Access, location: Location): boolean {
    if (!holdsRecords(access)) return false;
    const { context } = this.#columns;
    for (const { conversion, name } of valuesOf(access)) {
      const record = recordIn(conversion);
      if (record?.type.fields) this.#planRecord(record, name, location);
      else context.report(problems.unwritableRecord(context.subject, name), location);
    }
    return true;
  }

  #planRecord(record: RecordConversion, name: string, location: Location): void {
    const { context } = this.#columns;
    const { use, type } = record;
    const properties = entitiesOf(use).flatMap(boundProperties);
    const fieldOf = (property: (typeof properties)[number]): string | undefined =>
      type.fields!.find((field) =>
        matches({ name: property.name, column: context.names.column(property, "write") }, field.name),
      )?.name;
    const missing = type.fields!.filter((field) => !properties.some((property) => fieldOf(property) === field.name));
    if (missing.length > 0)
      context.report(
        problems.missingFields(
          context.subject,
          name,
          type,
          missing.map((field) => field.name),
        ),
        location,
      );
    // A lone getter is derived from the other properties.
    for (const property of properties.filter((one) => fieldOf(one) === undefined && one.write.kind !== "none")) {
      context.report(
        {
          ...problems.lostProperty(context.subject, `${name}.${property.name}`, type),
          concerns: [property, ...entitiesOf(use)],
        },
        location,
      );
    }
    const fields = type.fields!.flatMap((field): FieldWrite[] => {
      if (missing.includes(field)) return [];
      const property = properties.find((one) => fieldOf(one) === field.name)!;
      // The array, or the parameter's own binding, has dealt with null.
      const argument = { position: 0, name, use: { ...use, allowsNull: false, allowsUndefined: false }, isItem: false };
      const access = planBinding(
        { argument, rest: [property.name] },
        { role: "value", type: field.type, assumedText: false },
        location,
        context,
      )?.access;
      if (!access) return [];
      return [
        { name: field.name, access, isJson: this.#planAccess(access, location) || isJsonType(builtInName(field.type)) },
      ];
    });
    this.plans.set(record, fields);
  }
}

export function holdsRecords(access: Access): boolean {
  return valuesOf(access).some(({ conversion }) => conversionsIn(conversion).some(({ kind }) => kind === "record"));
}

function valuesOf(access: Access): { readonly conversion: Conversion; readonly name: string }[] {
  if (access.kind === "value") return [access];
  return access.kind === "variants" ? access.variants.flatMap(({ next }) => valuesOf(next)) : valuesOf(access.next);
}
