import { messages, type PGlite, protocol } from "@electric-sql/pglite";
import type { RawDescription, Refusal } from "../engine.js";
import { toDescription, toRefusal } from "../protocol.js";

const { serialize } = protocol;

export interface Outcome {
  readonly ok: true;
  /** Every value that was returned, as text. */
  readonly values: readonly string[];
}

/** Runs each text as a query of its own, all in one exchange. Gives the first error, if there is one. */
export async function run(database: PGlite, ...texts: readonly string[]): Promise<Outcome | Refusal> {
  const replies = await exchange(
    database,
    texts.map((text) => serialize.query(text)),
  );
  const refusal = refusalIn(replies);
  if (refusal) return refusal;
  const completions = replies.filter(({ name }) => name === "commandComplete" || name === "emptyQuery");
  if (completions.length < texts.length) throw noReply();
  const rows = replies.filter((reply) => reply instanceof messages.DataRowMessage);
  return { ok: true, values: rows.flatMap((row) => row.fields).filter((value) => value !== null) };
}

export async function describe(database: PGlite, text: string): Promise<RawDescription | Refusal> {
  const requests = [serialize.parse({ text }), serialize.describe({ type: "S" }), serialize.sync()];
  const replies = await exchange(database, requests);
  const refusal = refusalIn(replies);
  if (refusal) return refusal;
  const parameters = replies.find((reply) => reply instanceof messages.ParameterDescriptionMessage);
  if (!parameters) throw noReply();
  const row = replies.find((reply) => reply instanceof messages.RowDescriptionMessage);
  return toDescription(parameters.dataTypeIDs, row?.fields ?? []);
}

function exchange(database: PGlite, requests: readonly Uint8Array[]): Promise<messages.BackendMessage[]> {
  return database.execProtocolStream(Buffer.concat(requests), { throwOnError: false, syncToFs: false });
}

function refusalIn(replies: readonly messages.BackendMessage[]): Refusal | undefined {
  const error = replies.find((reply) => reply instanceof messages.DatabaseError);
  return error && toRefusal(error);
}

/** PGlite swallows a crash of its server, and only the missing reply shows it. */
function noReply(): Error {
  return new Error("it crashed on a statement");
}
