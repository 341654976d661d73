import type { ExpectedColumn } from "../generator/model/plan.js";
import type { OutputFile } from "./file.js";
import { literal } from "./syntax.js";

/** A statement's `columns`. `binary` has the positions of those that may arrive in that format. */
export function columnsLiteral(
  file: OutputFile,
  columns: readonly ExpectedColumn[],
  binary: readonly number[],
): string {
  const entries = columns.map(([label, type], index) => {
    const parts = [literal(label), type && typeLiteral(file, type), binary.includes(index) && literal("binary")];
    return `[${parts.filter((part) => part).join(", ")}]`;
  });
  return `[${entries.join(", ")}]`;
}

function typeLiteral(file: OutputFile, type: NonNullable<ExpectedColumn[1]>): string {
  if (typeof type === "string") return literal(type);
  const hint = `${type.name.toUpperCase().replaceAll(" ", "_")}_TYPE_ID`;
  return file.share("typeIds", [hint], (name) => `const ${name} = ${type.id};`);
}
