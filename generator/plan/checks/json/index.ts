import type { PlannedStatement } from "../planned.js";

export function checkJson(_planned: PlannedStatement): void {}
