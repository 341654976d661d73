import { checkFolding } from "./folding/index.js";
import { checkJson } from "./json/index.js";
import { checkLookalikes } from "./parameter-lookalikes.js";
import type { PlannedStatement } from "./planned.js";
import { checkUnused } from "./unused/index.js";
import { checkWrites } from "./writes/index.js";

const CHECKS = [checkLookalikes, checkWrites, checkUnused, checkFolding, checkJson];

/** Looks for what would generate and then give a wrong result. */
export function checkStatement(planned: PlannedStatement): void {
  for (const check of CHECKS) check(planned);
}
