import type { JsonFacts } from "../../model/json-facts.js";
import type { WalkedStatement } from "../walk/statement.js";

export function jsonFacts(_walked: WalkedStatement): JsonFacts {
  return {};
}
