import { loose } from "../../runtime/naming/labels.js";
import { NAMING_STRATEGIES } from "../../runtime/naming/strategies.js";
import type { BuiltValue, Form } from "../model/json-facts.js";
import type { Nullability } from "../model/nullability.js";
import type { PgType } from "../model/pg-type.js";
import type { CodeSettings } from "../model/settings.js";
import { defaultProperties, defaultTypeOf } from "../plan/default-type.js";
import { arrayOf, orNull, print, type TypeMember, type TypeText, Undecided } from "./type-text.js";

/** A column of a result or a table, or a field of a record. */
export interface TypedColumn {
  readonly label: string;
  readonly type: PgType;
  /** Absent if it is unknown. */
  readonly nullability?: Nullability | undefined;
  /** What the SQL builds, where that is an array. */
  readonly forms?: readonly Form[] | undefined;
}

export const NOT_NULL: Nullability = { own: "never", nulledBy: [] };

/** Gives columns their TypeScript types and property names. */
export class ColumnTypes {
  readonly #naming: ((property: string) => string) | undefined;
  readonly #notNull: readonly string[];

  /** `notNull` are the labels that `@NotNull` vouches for. */
  constructor({ naming, namingStrategies }: CodeSettings, notNull: readonly string[] = []) {
    this.#naming = naming === undefined ? undefined : { ...NAMING_STRATEGIES, ...namingStrategies }[naming];
    this.#notNull = notNull.map(loose);
  }

  valueOf(type: PgType, forms: readonly Form[] = []): TypeText {
    if (type.kind === "array" && type.element.fields) {
      const { made } = type.element;
      return arrayOf(orNull(this.valueOf(type.element), made !== undefined && mayBeNull(made.nullability)));
    }
    // The elements of a stored array are taken as never NULL, as in the types of tables.
    const items = forms.flatMap((form) => (form.kind === "array" && form.layout !== "matrix" ? form.items : []));
    if (type.kind === "array" && items.length > 0) return arrayOf(this.#elementOf(type, items));
    const fields = type.fields?.map(({ name, type: own }, index) => ({
      ...{ label: name, type: own },
      ...type.made?.fields[index],
    }));
    return fields ? this.objectOf(fields) : defaultTypeOf(type);
  }

  typeOf({ label, type, nullability, forms }: TypedColumn): TypeText {
    return orNull(this.valueOf(type, forms), mayBeNull(nullability) && !this.#notNull.includes(loose(label)));
  }

  objectOf(columns: readonly TypedColumn[]): TypeText {
    const labels = columns.map(({ label }) => label);
    if (labels.includes("?column?")) throw new Undecided("A column has no name: give it one with AS.");
    const repeated = labels.find((label, index) => labels.indexOf(label) < index);
    if (repeated !== undefined)
      throw new Undecided(`Several columns are called "${repeated}": give each a name of its own with AS.`);
    return { members: this.membersOf(columns) };
  }

  membersOf(columns: readonly TypedColumn[]): TypeMember[] {
    const labels = columns.map(({ label }) => label);
    return defaultProperties(labels, (property) => this.#columnOf(property)).map((property, index) => ({
      ...property,
      type: this.typeOf(columns[index]!),
    }));
  }

  /** An array of arrays has the type of its parts, with one more dimension. */
  #elementOf(array: Extract<PgType, { kind: "array" }>, items: readonly BuiltValue[]): TypeText {
    const element = this.valueOf(array.element);
    const forms = items.flatMap((item) => item.forms);
    const isNested = forms.some(({ kind }) => kind === "array") && !/^unknown$|\[\]$/.test(print(element));
    if (isNested) return this.valueOf(array, forms);
    return orNull(
      element,
      items.some(({ nullability }) => mayBeNull(nullability)),
    );
  }

  #columnOf(property: string): string | undefined {
    try {
      return this.#naming?.(property);
    } catch {
      // No column has this name, so the property gets a `@ColumnName`, which spares it the failing strategy.
      return "";
    }
  }
}

function mayBeNull(nullability: Nullability | undefined): boolean {
  return nullability?.own !== "never" || nullability.nulledBy.length > 0;
}
