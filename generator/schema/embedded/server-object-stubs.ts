import { quote } from "../../sql/identifiers.js";
import type { Refusal } from "../engine.js";

/** `de_DE.utf8`, `sv-SE-x-icu`: what a server takes from its operating system. Any other missing name is a mistake. */
const localeName = /^(?:[a-z]{2,3}[_-][A-Z]{2}\b.*|.*-x-icu|C\.UTF-8)$/;

/**
 * SQL that creates a stub of a missing role, tablespace or collation. Those belong to a server, so no schema has them.
 */
export function stubFor({ code, message }: Refusal): string | undefined {
  const missing = /^(role|tablespace|collation) "(.*?)"(?: for encoding "\w+")? does not exist$/.exec(message);
  if (!missing || (code !== "42704" && code !== "22023")) return undefined;
  const [, kind, name = ""] = missing;
  if (kind === "role") return `create role ${quote(name)} superuser`;
  if (kind === "tablespace") return `create tablespace ${quote(name)} location ''`;
  const locale = name.replace(/^pg_catalog\./, "");
  return localeName.test(locale) ? `create collation pg_catalog.${quote(locale)} from "C"` : undefined;
}
