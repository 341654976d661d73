import type { PlannedStatement } from "../planned.js";

export function checkUnused(_planned: PlannedStatement): void {}
