import type { LabelFacts } from "../../model/label-facts.js";
import type { WalkedStatement } from "../walk/statement.js";

export function labelFacts(_walked: WalkedStatement): LabelFacts {
  return {};
}
