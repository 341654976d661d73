import { SqlmapError } from "../../errors.js";
import type { DriverError } from "../driver-error.js";
import { planOf } from "../statement-info.js";
import { Writer } from "../protocol/writer.js";
import type { Reply } from "../reply.js";
import type { Watch } from "../cancellation.js";
import { type Cancellation, cancelStatement } from "./cancel-request.js";
import type { PgClient, PgResult } from "./types.js";
import { Link, type Request } from "../connection.js";
import { queryAsText } from "./text-query.js";

/** Goes through `client.query`, and turns the rows back into the bytes that the row reader takes. */
export class FallbackLink extends Link {
  declare readonly client: PgClient;

  constructor(client: PgClient) {
    super(client);
    client.on("error", () => (this.broken = true));
  }

  run(request: Request, reply: Reply): Promise<void> {
    return this.cancellable(request.watch, () => this.whenIdle(reply, () => this.query(request, reply)));
  }

  /** Lets the application's queries go first, since one of them may end the transaction that the work belongs to. */
  async whenIdle(reply: Reply, work: () => Promise<unknown>): Promise<void> {
    if (this.since !== undefined) {
      while (this.inTransaction && this.client.readyForQuery === false && !this.broken) await this.#drain();
      if (this.isOvertaken(reply)) return;
    }
    await work();
  }

  /** Cancels the work's statements on the server if the watch fires. */
  async cancellable(watch: Watch | undefined, work: () => Promise<void>): Promise<void> {
    if (!watch) return work();
    // A cancel request hits whatever is running, so the application's earlier queries must be out of the way.
    await new Promise<unknown>((drained) => {
      watch.throwIfFired();
      watch.onFire = () => drained(null);
      void this.#drain().then(drained);
    });
    watch.throwIfFired();
    let cancellation: Cancellation | undefined;
    watch.onFire = () => (cancellation = cancelStatement(this));
    try {
      await work();
    } finally {
      watch.onFire = undefined;
      await cancellation?.();
    }
  }

  /** Sends at once. */
  async query({ statement, parameters, prepare }: Request, reply: Reply): Promise<void> {
    const { client, prepared } = this;
    const plan = planOf(statement);
    // Without pg's own connection there is no way to close a statement, so none is kept.
    const name = prepare && client.connection?.parsedStatements ? plan.name : undefined;
    if (name && !(reply.reused = prepared.find(name, parameters))) this.#close(prepared.reserve(name));
    try {
      const config = { name, text: statement.sql, values: parameters, rowMode: "array", queryMode: "extended" };
      readResult(await queryAsText(client, config), reply);
      this.broken = false;
    } catch (error) {
      await this.#recover(error as DriverError, reply);
    }
    if (name && !reply.reused && !reply.failed) prepared.confirm(name, [], []);
    // The link follows pg's own connection by itself.
    if (!client.connection)
      this.inTransaction = client.getTransactionStatus ? client.getTransactionStatus() !== "I" : this.depth > 0;
  }

  /** pg reports an error before the server has said whether the connection lives on, and in which state. */
  async #recover(error: DriverError, reply: Reply): Promise<void> {
    this.noteError(error, reply);
    if (error.severity) await this.#drain();
    else this.broken = true;
  }

  #drain(): Promise<unknown> {
    return this.client.query(";").catch(() => (this.broken = true));
  }

  #close(names: readonly string[]): void {
    const connection = this.client.connection!;
    for (const name of names) {
      if (connection.parsedStatements![name]) connection.close({ type: "S", name });
      delete connection.parsedStatements![name];
    }
  }
}

function readResult({ fields, rows, command, rowCount }: PgResult, reply: Reply): void {
  if (fields[0]?.format === "binary") reply.fail(new SqlmapError("cannot use pg in binary mode."));
  else reply.describe(fields.map(({ name, dataTypeID }) => ({ label: name, typeId: dataTypeID })));
  if (reply.fold) for (const row of rows) reply.addRow(new Writer().values(row).finish(), 0);
  reply.complete(command ?? "", rowCount ?? 0);
}
