import type { Lookalike } from "../../model/lookalikes.js";
import type { WalkedStatement } from "../walk/statement.js";

export function findLookalikes(_walked: WalkedStatement): Lookalike[] {
  return [];
}
