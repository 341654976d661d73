import path from "node:path";
import { DIRECTIVES } from "../../templates/directives.js";
import { header } from "../../templates/header.js";
import { runtimeFileIn } from "../model/runtime-copy.js";
import type { TableProperty, TableType } from "../model/table-types.js";

/** The names that columns' types use. A table's type is exported under such a name, but not declared under it. */
const NEEDED_NAMES = ["Date", "PgRange", "Record", "Uint8Array"];

/** The unformatted text of the file that the `tables` key names. `runtime` is the folder of the project's copy. */
export function emitTablesFile(types: readonly TableType[], file: string, runtime: string | undefined): string {
  const imports = [...new Set(types.flatMap(({ properties }) => properties.flatMap(({ imports }) => imports)))];
  const from = JSON.stringify(runtime === undefined ? "sqlmap" : specifierOf(runtimeFileIn(runtime, "index"), file));
  const parts = [
    [header("the schema"), ...DIRECTIVES].join("\n"),
    ...(imports.length > 0 ? [`import type { ${imports.join(", ")} } from ${from};`] : []),
    ...(types.length > 0 ? types.map(emitType) : ["export {};"]),
  ];
  return `${parts.join("\n\n")}\n`;
}

/** An import of types alone may end in `.js` under every module setting. */
function specifierOf(target: string, importer: string): string {
  const relative = path.relative(path.dirname(importer), target).replaceAll(path.sep, "/").replace(/\.ts$/, ".js");
  return relative.startsWith("../") ? relative : `./${relative}`;
}

function emitType({ name, remarks, properties }: TableType): string {
  const body = `{\n${properties.map(emitProperty).join("")}}`;
  return NEEDED_NAMES.includes(name)
    ? `${docComment(remarks)}interface ${name}_ ${body}\nexport type { ${name}_ as ${name} };`
    : `${docComment(remarks)}export interface ${name} ${body}`;
}

function emitProperty({ name, type, isOptional, remarks, tags }: TableProperty): string {
  return `${docComment(remarks, tags)}${name}${isOptional ? "?" : ""}: ${type};\n`;
}

function docComment(remarks: readonly string[], tags: readonly string[] = []): string {
  // The schema's text must neither end the comment nor be read as a tag.
  const text = remarks
    .join("\n\n")
    .trim()
    .replace(/(?<=\*)\/|(?<!\w)@/g, "\\$&");
  const lines = [...(text ? text.split(/\r\n|[\n\r\u2028\u2029]/) : []), ...tags];
  if (lines.length <= 1) return lines.map((line) => `/** ${line} */\n`).join("");
  return `/**\n${lines.map((line) => `${` * ${line}`.trimEnd()}\n`).join("")} */\n`;
}
