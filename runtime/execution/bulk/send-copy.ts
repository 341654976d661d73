import type { Cancellation } from "../../connection/cancellation.js";
import type { Request } from "../../connection/connection.js";
import type { FallbackConnection } from "../../connection/drivers/fallback-connection.js";
import { SYNC, writeOnce } from "../../connection/protocol/frontend.js";
import { Writer } from "../../connection/protocol/writer.js";
import type { Reply } from "../../connection/reply.js";
import { isWire, type PieceWriter } from "../../connection/wire-connection.js";
import type { Parameter, Statement } from "../../statement.js";
import type { Lease } from "../providers/provider.js";
import { checkReply, unprepared } from "../send.js";
import type { CopySource, Rows } from "./copy-source.js";

const SPECIAL = /[\\\t\n\r]/;
const EVERY_SPECIAL = /[\\\t\n\r]/g;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** Call it in a transaction. */
export async function sendCopy(
  lease: Lease,
  statement: Statement,
  source: CopySource,
  reply: Reply,
  cancellation: Cancellation | undefined,
): Promise<void> {
  const { connection } = lease;
  const request = unprepared(lease, statement, cancellation);
  let statements = 1;
  if (isWire(connection)) await connection.sendMessages(request, copyData(statement, source, reply), reply);
  else statements = await insertInstead(connection as FallbackConnection, request, source, reply);
  checkReply(lease, reply, statements, cancellation);
}

/** There is no need to wait for the server's go-ahead: after an error it drops all that comes before the Sync. */
function copyData({ sql }: Statement, source: CopySource, reply: Reply): PieceWriter {
  return async (write) => {
    void write(writeOnce(sql).finish());
    await source((rows) => write(new Writer().begin("d").text(textOf(rows)).end().finish()));
    // CopyFail, or CopyDone.
    const last = reply.failed ? new Writer().begin("f").text("the load was given up\0") : new Writer().begin("c");
    await write(last.end().raw(SYNC).finish());
  };
}

function textOf(rows: Rows): string {
  let text = "";
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) text += (column > 0 ? "\t" : "") + escape(row[column]!);
    text += "\n";
  }
  return text;
}

function escape(value: Parameter): string {
  if (value === null) return "\\N";
  return SPECIAL.test(value) ? value.replace(EVERY_SPECIAL, (special) => ESCAPES[special]!) : value;
}

/** pg's public API has no COPY. Like COPY, these inserts may write to an identity column. Returns how many it sent. */
async function insertInstead(
  connection: FallbackConnection,
  request: Request,
  source: CopySource,
  reply: Reply,
): Promise<number> {
  const { name, sql } = request.statement;
  const target = sql.replace(/^\s*copy\s|\sfrom\s+stdin\s*$/gi, "");
  let inserting: Promise<void> | undefined;
  let inserts = 0;
  const insert = (rows: Rows): Promise<void> => {
    let count = 0;
    const tuples = rows.map((row) => `(${row.map(() => `$${++count}`).join()})`).join();
    const statement = { name, sql: `insert into ${target} overriding system value values ${tuples}` };
    inserts++;
    return (inserting = connection.send({ ...request, statement }, [rows.flat()], reply));
  };
  await connection.cancellable(request.cancellation, () => source(insert).then(() => inserting));
  return inserts;
}
