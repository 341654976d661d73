import type { SqlProblem } from "../../model/description.js";

export function unreadableRecord(reason: string): SqlProblem {
  return {
    code: "SM2030",
    severity: "error",
    message: `The fields of a composite value cannot be taken by name here: ${reason}.`,
    remedy: "Select the fields as columns of their own, as in (home).city, or the value as JSON, with to_json(…).",
  };
}
