import { compareText } from "../../model/compare-text.js";

/** Sorts by name, with numbers by their value (10 after 9), and the same in every locale. */
export function inNumberOrder<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  const keyOf = (item: T): string => nameOf(item).replace(/\d+/g, (digits) => digits.padStart(32, "0"));
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => compareText(a.key, b.key) || compareText(nameOf(a.item), nameOf(b.item)))
    .map(({ item }) => item);
}

/**
 * A name whose leading timestamp has a fixed width, so that `20240105_b` comes after `20231231120000_a`, as it does for
 * Prisma, Supabase and dbmate. node-pg-migrate's milliseconds since 1970 may stand beside its calendar times.
 */
export function withFullTimestamp(name: string): string {
  return name
    .replace(/^1\d{12}(?!\d)/, (milliseconds) => new Date(Number(milliseconds)).toISOString().replace(/\D/g, ""))
    .replace(/^20\d{6,15}(?!\d)/, (timestamp) => timestamp.padEnd(17, "0"));
}
