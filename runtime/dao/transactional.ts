import { transaction } from "../execution/transaction.js";
import type { TransactionOptions } from "../options.js";
import type { Transactional } from "./class-dao.js";

export function transactional(options?: TransactionOptions): Transactional {
  return (session, work) => transaction(session, work, options);
}
