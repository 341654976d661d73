export type { PgRange } from "../values/range.js";
