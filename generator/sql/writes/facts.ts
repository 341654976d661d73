import type { WriteFacts } from "../../model/write-facts.js";
import type { WalkedStatement } from "../walk/statement.js";

export function writeFacts(_walked: WalkedStatement): WriteFacts {
  return {};
}
