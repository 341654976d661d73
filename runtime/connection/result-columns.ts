import { SchemaDriftError } from "../errors.js";
import { FIRST_CUSTOM_TYPE_ID, nameOfTypeId, RECORD_TYPE_IDS, TYPE_IDS } from "../values/type-ids.js";
import type { Column, Field, Statement } from "../statement.js";

/** Types that spell their values alike, so that one may stand in for another. Their arrays may too. */
const FAMILIES = [/^int\d/, /^float\d/, /^jsonb?/, /^(text|varchar|bpchar|name)/];
const TEXT_FAMILY = 3;

const IDS: Readonly<Record<string, number>> = { ...TYPE_IDS, ...RECORD_TYPE_IDS };

function nameOf(typeId: number): string {
  return nameOfTypeId(typeId, IDS) ?? `type ${typeId}`;
}

function familyOf(name: string): number {
  return FAMILIES.findIndex((family) => family.test(name));
}

function fits(expected: Column[1], typeId: number): boolean {
  if (expected === undefined || expected === typeId || IDS[expected] === typeId) return true;
  const actual = nameOf(typeId);
  if (expected === "custom") return typeId >= FIRST_CUSTOM_TYPE_ID || familyOf(actual) === TEXT_FAMILY;
  const built = typeof expected === "number" ? nameOf(expected) : expected;
  if (built.replace(/^int\d/, "numeric") === actual) return true;
  return familyOf(built) >= 0 && familyOf(built) === familyOf(actual) && built.endsWith("]") === actual.endsWith("]");
}

function drift(column: string, problem: string): SchemaDriftError {
  const message = `column "${column}" ${problem}. Migrate the database, or run sqlmap generate against today's schema.`;
  return Object.assign(new SchemaDriftError(message), { column });
}

/** Throws unless code that was generated for `columns` reads `fields` rightly. */
export function checkColumns(columns: readonly Column[], fields: readonly Field[]): void {
  columns.forEach(([label, type], index) => {
    const field = fields[index];
    if (!field || (field.label !== label && label !== "?column?")) throw drift(label, "is missing, or has moved");
    if (!fits(type, field.typeId)) throw drift(label, `is ${nameOf(field.typeId)}, and was ${type}`);
  });
  const extra = fields[columns.length];
  if (extra) throw drift(extra.label, "is new");
}

/** Whether no column that may come in binary has been widened, which could change its layout. */
export function hasBuiltTypes({ columns = [], binary }: Statement, fields: readonly Field[]): boolean {
  return columns.every(
    ([, type, format], index) => !(format || binary?.includes(index)) || (IDS[type!] ?? type) === fields[index]!.typeId,
  );
}
