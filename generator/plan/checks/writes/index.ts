import type { PlannedStatement } from "../planned.js";

export function checkWrites(_planned: PlannedStatement): void {}
