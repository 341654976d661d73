import type { PlannedStatement } from "../planned.js";

export function checkFolding(_planned: PlannedStatement): void {}
