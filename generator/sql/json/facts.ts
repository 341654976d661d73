import type { JsonFacts } from "../../model/json-facts.js";
import type { WalkedStatement } from "../walk/statement.js";
import { fieldForms } from "./columns.js";
import { createFormReader } from "./expression.js";
import { recordInputs } from "./record-inputs.js";

export function jsonFacts(walked: WalkedStatement): JsonFacts {
  const reader = createFormReader(walked.levels[0]?.outer.walk);
  return {
    columns: walked.query.outputs.map((output) =>
      output.value.category === "text" || output.value.category === "other" ? [] : fieldForms(output, reader),
    ),
    recordInputs: recordInputs(walked),
  };
}
