import type { PlannedStatement } from "./planned.js";

export function checkLookalikes(_planned: PlannedStatement): void {}
