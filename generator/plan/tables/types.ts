import { NAMING_STRATEGIES } from "../../../runtime/naming/strategies.js";
import type { ResultColumn, TableResult } from "../../model/description.js";
import type { CodeSettings } from "../../model/settings.js";
import type { TableProperty, TableType } from "../../model/table-types.js";
import { defaultProperties, defaultTypeOf, type Naming, orNull } from "../default-type.js";
import type { NamedRelation } from "./relations.js";

/** `columns` are those of `select *`. A view has no `table`. */
export function planTableTypes(
  { relation, rowName, newName }: NamedRelation,
  columns: readonly ResultColumn[],
  table: TableResult | undefined,
  naming: Naming,
): TableType[] {
  const labels = columns.map(({ label }) => label);
  const names = defaultProperties(labels, naming);
  const row: TableProperty[] = [];
  const inserted: TableProperty[] = [];
  for (const [index, { label, type, nullability }] of columns.entries()) {
    const isThis = ({ name }: { name: string }): boolean => name === label;
    const { name, tag } = names[index]!;
    const { text, imports } = defaultTypeOf(type, naming);
    const shared = { name, imports, remarks: present(relation.columns.find(isThis)?.comment) };
    const writable = table?.writable?.find(isThis);
    const canBeNull = nullability.own !== "never" || nullability.nulledBy.length > 0;
    const tags = present(writable?.primaryKey && "@PrimaryKey", tag);
    row.push({ ...shared, type: canBeNull ? orNull(text) : text, isOptional: false, tags });
    if (!writable || writable.generated) continue;
    const takesNull = canBeNull && !writable.notNull;
    // `isFilled` also holds where a trigger only may give a value.
    const hasDefault = table?.ok ? table.columns.find(isThis)!.hasDefault : writable.isFilled;
    const isOptional = takesNull || hasDefault;
    inserted.push({ ...shared, type: takesNull ? orNull(text) : text, isOptional, tags: present(tag) });
  }
  const subject = `the ${relation.kind} ${relation.isVisible ? "" : `${relation.schema}.`}${relation.name}`;
  const types = [{ name: rowName, remarks: present(relation.comment, `A row of ${subject}.`), properties: row }];
  if (newName) types.push({ name: newName, remarks: [`A row to insert into ${subject}.`], properties: inserted });
  return types;
}

const present = (...texts: (string | null | undefined)[]): string[] => texts.flatMap((text) => text || []);

export function namingOf({ naming, namingStrategies }: CodeSettings): Naming {
  if (naming === undefined) return () => undefined;
  const strategy = { ...NAMING_STRATEGIES, ...namingStrategies }[naming];
  return (property) => {
    try {
      return strategy?.(property) ?? "";
    } catch {
      // No column has this name, so the property gets a `@ColumnName`, and the strategy is not asked again.
      return "";
    }
  };
}
