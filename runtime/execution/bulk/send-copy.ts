import type { Parameter, Statement } from "../../statement.js";
import { ByteLink } from "../../connection/wire-connection.js";
import type { FallbackLink } from "../../connection/drivers/fallback-connection.js";
import type { Link } from "../../connection/connection.js";
import { bindTemplate, SYNC, writePrepare, writeRun } from "../../connection/protocol/frontend.js";
import { Writer } from "../../connection/protocol/writer.js";
import type { Reply } from "../../connection/reply.js";
import type { Watch } from "../../connection/cancellation.js";
import { throwIfFailed } from "../outcome.js";
import type { Pour, Rows } from "./copy-source.js";
import { exchangeFed } from "./feed.js";

const SPECIAL = /[\\\t\n\r]/;
const EVERY_SPECIAL = /[\\\t\n\r]/g;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** Call it in a transaction. */
export async function sendCopy(
  link: Link,
  statement: Statement,
  pour: Pour,
  reply: Reply,
  watch: Watch | undefined,
): Promise<void> {
  link.checkEncoding();
  if (link instanceof ByteLink)
    await exchangeFed(link, statement.sql, (write) => feed(statement, pour, reply, write), reply, watch);
  else await insertInstead(link as FallbackLink, statement, pour, reply, watch);
  throwIfFailed(link, reply, watch);
}

/** There is no need to wait for the server's go-ahead: after an error it drops all that comes before the Sync. */
async function feed(
  statement: Statement,
  pour: Pour,
  reply: Reply,
  write: (bytes: Buffer) => Promise<void>,
): Promise<void> {
  void write(writeRun(writePrepare(new Writer(), "", statement.sql), bindTemplate("", []), []).finish());
  await pour((rows) => write(new Writer().begin("d").text(textOf(rows)).end().finish()));
  const last = reply.failed ? new Writer().begin("f").text("the load was given up\0") : new Writer().begin("c");
  await write(last.end().raw(SYNC).finish());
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

/** pg's public API has no COPY. Like COPY, these inserts may write to an identity column. */
function insertInstead(
  link: FallbackLink,
  { name, sql }: Statement,
  pour: Pour,
  reply: Reply,
  watch: Watch | undefined,
): Promise<void> {
  const target = sql.replace(/^\s*copy\s|\sfrom\s+stdin\s*$/gi, "");
  let inserting: Promise<void> | undefined;
  const insert = (rows: Rows): Promise<void> => {
    let count = 0;
    const tuples = rows.map((row) => `(${row.map(() => `$${++count}`).join()})`).join();
    const statement = { name, sql: `insert into ${target} overriding system value values ${tuples}` };
    return (inserting = link.run({ statement, parameters: rows.flat(), prepare: false }, reply));
  };
  return link.cancellable(watch, () => pour(insert).then(() => inserting));
}
