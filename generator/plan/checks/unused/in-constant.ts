import fs from "node:fs";
import type { StatementModel } from "../../../model/declarations.js";
import type { Location } from "../../../model/location.js";

/** Whether a part of a statement's SQL comes from a constant. Its own SQL stands between its tag and its name. */
export function isInConstant({ file, end }: Location, { location }: StatementModel): boolean {
  if (file !== location.file) return !file.endsWith(".sql");
  if (end > location.start || !fs.existsSync(file)) return true;
  const text = fs
    .readFileSync(file, "utf8")
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n");
  return /@[\w.]*Sql(Query|Update|Batch)\b/.test(text.slice(end, location.start));
}
