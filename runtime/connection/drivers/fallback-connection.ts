import { SqlmapError } from "../../errors.js";
import type { Item, Parameter } from "../../statement.js";
import type { Cancellation } from "../cancellation.js";
import { Connection, type Request, SESSION_FACTS } from "../connection.js";
import type { DriverError } from "../driver-error.js";
import { sizeOf } from "../prepared-statements.js";
import { Writer } from "../protocol/writer.js";
import { ValueReply, type Reply } from "../reply.js";
import { wordsOf } from "../sql-words.js";
import { infoOf } from "../statement-info.js";
import { cancelStatement, type StopCancelling } from "./cancel-request.js";
import { queryAsText } from "./text-query.js";
import type { PgClient, PgResult } from "./types.js";

const PARAMETER_TYPES = "select parameter_types::oid[] from pg_catalog.pg_prepared_statements where name = $1";

/** Goes through `client.query`, and turns the rows back into the bytes that the row reader takes. */
export class FallbackConnection extends Connection {
  declare readonly client: PgClient;
  /** The errors that the server sent before BindComplete. */
  readonly #beforeBind = new WeakSet<object>();

  constructor(client: PgClient) {
    super(client);
    let isBound = false;
    client.connection?.on("bindComplete", () => (isBound = true));
    client.connection?.on("readyForQuery", () => (isBound = false));
    client.connection?.prependListener("errorMessage", (error: object) => isBound || this.#beforeBind.add(error));
  }

  run(request: Request, reply: Reply): Promise<void> {
    return this.cancellable(request.cancellation, () => this.#run(request, reply));
  }

  /** Cancels the work's statements on the server if the call is cancelled. */
  async cancellable(cancellation: Cancellation | undefined, work: () => Promise<void>): Promise<void> {
    if (!cancellation) return work();
    // A cancel request hits whatever is running, so the application's earlier queries must be out of the way.
    await new Promise<unknown>((drained) => {
      cancellation.throwIfCancelled();
      cancellation.onCancel = () => drained(null);
      void this.#drain().then(drained);
    });
    cancellation.throwIfCancelled();
    let stopCancelling: StopCancelling | undefined;
    cancellation.onCancel = () => (stopCancelling = cancelStatement(this));
    try {
      await work();
    } finally {
      cancellation.onCancel = undefined;
      await stopCancelling?.();
    }
  }

  /** Runs the statement once for each list of parameters, after the application's queries that are queued already. */
  async send(request: Request, items: readonly Item[], reply: Reply, name?: string): Promise<void> {
    const { client, transaction } = this;
    if (request.mark.endings !== undefined) {
      // One of those may end the transaction that the request belongs to.
      while (transaction.isOpen && client.readyForQuery === false && !this.isBroken) await this.#drain();
      if (!this.maySend(request, reply)) return;
    }
    await Promise.all(items.map((values) => this.#query(values.sql ?? request.statement.sql, values, reply, name)));
  }

  async #run(request: Request, reply: Reply): Promise<void> {
    const { statement, parameters } = request;
    const { name } = infoOf(statement);
    // pg-native cannot close a statement, so it keeps none.
    let keep = this.isWorthPreparing(request) && !!this.client.connection?.parsedStatements;
    keep &&= request.prepare ?? this.isDirect !== false;
    const prepared = keep ? this.prepared.find(name) : undefined;
    if (!keep || (prepared && this.mustParseAnew(prepared, parameters))) return this.send(request, [parameters], reply);
    if (!prepared) this.#close(this.prepared.reserve(name, sizeOf(statement.sql, parameters)));
    await this.send(request, [parameters], reply, name);
    if (!prepared && !reply.failed) await this.#confirm(name, parameters, reply);
    else if (prepared && reply.failed && this.shouldPrepareAgain(request, reply)) await this.#run(request, reply);
  }

  async #query(text: string, values: readonly Parameter[], reply: Reply, name?: string): Promise<void> {
    const { client, transaction } = this;
    try {
      const result = await queryAsText(client, { name, text, values, rowMode: "array", queryMode: "extended" });
      readResult(result, reply);
      // pg has no command if CommandComplete did not come, which is right only for an empty statement.
      if (result.command || !/[^;\s]/.test(wordsOf(text))) reply.complete(result.command ?? "", result.rowCount ?? 0);
      this.isBroken = false;
    } catch (error) {
      reply.isBound = !this.#beforeBind.has(error as object);
      this.noteError(error as DriverError, reply);
      // pg reports an error before the server has said whether the connection lives on, and in which state.
      if ((error as DriverError).severity) await this.#drain();
      else this.isBroken = true;
    }
    if (!client.connection) transaction.assume(client.getTransactionStatus?.() ?? (transaction.depth > 0 ? "T" : "I"));
  }

  /** These questions follow the statement, so that it keeps its place among the application's queries. */
  async #confirm(name: string, parameters: readonly Parameter[], { fields = [] }: Reply): Promise<void> {
    const [facts, types] = [new ValueReply(), new ValueReply()];
    if (this.isDirect === undefined) await this.#query(SESSION_FACTS, [], facts);
    if (facts.value) this.noteSession(facts.value);
    // pg does not ask for the types of a statement's parameters.
    if (parameters.length > 0) await this.#query(PARAMETER_TYPES, [name], types);
    const parameterTypes = types.value?.replace(/^.*=/, "").match(/\d+/g)?.map(Number) ?? [];
    if (!facts.failed && parameterTypes.length === parameters.length)
      this.prepared.confirm(name, { fields, parameterTypes });
  }

  /** Resolves when the queries that pg has queued are done, by queuing an empty one behind them. */
  #drain(): Promise<unknown> {
    return this.client.query(";").catch(() => (this.isBroken = true));
  }

  #close(names: readonly string[]): void {
    const socket = this.client.connection!;
    for (const name of names) {
      socket.close({ type: "S", name });
      delete socket.parsedStatements![name];
    }
  }
}

function readResult({ fields, rows }: PgResult, reply: Reply): void {
  reply.isBound = true;
  if (fields[0]?.format === "binary") reply.fail(new SqlmapError("cannot use pg in binary mode."));
  else reply.describe(fields.map(({ name, dataTypeID }) => ({ label: name, typeId: dataTypeID })));
  if (reply.fold) for (const row of rows) reply.addRow(new Writer().values(row).finish(), 0);
}
