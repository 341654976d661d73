import { SqlmapError } from "../../errors.js";
import type { DriverError } from "../driver-error.js";
import { planOf } from "../plan.js";
import { Writer } from "../protocol/writer.js";
import type { Reply } from "../reply.js";
import { type Cancellation, cancelStatement, destroyClient } from "./cancel.js";
import type { PgClient, PgResult, SettingChange } from "./drivers.js";
import { Link, type Request } from "./link.js";

const AS_TEXT = { getTypeParser: () => (text: string) => text };

/** Goes through `client.query`, and turns the rows back into the bytes that the row reader takes. */
export class FallbackLink extends Link {
  readonly client: PgClient;
  private readonly streamFactory: unknown;

  constructor(client: PgClient, streamFactory: unknown) {
    super();
    this.client = client;
    this.streamFactory = streamFactory;
    client.on("error", () => (this.broken = true));
    client.connection?.on("parameterStatus", (change: SettingChange) => this.noteSetting(change));
  }

  async run({ statement, parameters, prepare, watch }: Request, reply: Reply): Promise<void> {
    const plan = planOf(statement);
    // A cancel request hits whatever is running, so the application's earlier queries must be out of the way.
    if (watch) await this.drain();
    watch?.throwIfFired();

    // Without pg's own connection there is no way to close a statement, so none is kept.
    const name = prepare && this.client.connection?.parsedStatements ? plan.name : undefined;
    if (name && !(reply.reused = this.prepared.find(name, parameters))) this.close(this.prepared.reserve(name));

    let cancellation: Cancellation | undefined;
    if (watch)
      watch.onFire = () => (cancellation = cancelStatement(this.client, this.streamFactory, () => this.destroy()));
    let error: DriverError | undefined;
    const query = { name, text: statement.sql, values: parameters, rowMode: "array", queryMode: "extended" };
    const result = await this.client
      .query({ ...query, types: AS_TEXT })
      .catch((thrown: Error) => void (error = thrown));
    if (watch) watch.onFire = undefined;
    await cancellation?.();

    if (result) readResult(result, reply);
    else await this.recover(error!, reply);
    if (name && !reply.reused && !reply.failed) this.prepared.confirm(name, [], []);
    this.inTransaction = (this.client.getTransactionStatus?.() ?? "I") !== "I";
  }

  destroy(): void {
    this.broken = true;
    destroyClient(this.client);
  }

  /** pg reports an error before the server has said whether the connection lives on, and in which state. */
  private async recover(error: DriverError, reply: Reply): Promise<void> {
    this.noteError(error, reply);
    if (error.severity) await this.drain();
    else this.broken = true;
  }

  private drain(): Promise<unknown> {
    return this.client.query(";").catch(() => (this.broken = true));
  }

  private close(names: readonly string[]): void {
    const connection = this.client.connection!;
    for (const name of names) {
      if (connection.parsedStatements![name]) connection.close({ type: "S", name });
      delete connection.parsedStatements![name];
    }
  }
}

function readResult({ fields, rows, command, rowCount }: PgResult, reply: Reply): void {
  if (fields[0]?.format === "binary") reply.fail(new SqlmapError("cannot read results in pg's binary mode."));
  else reply.describe(fields.map(({ name, dataTypeID }) => ({ label: name, typeId: dataTypeID })));
  if (reply.fold) for (const row of rows) reply.addRow(new Writer().values(row).finish(), 0);
  reply.complete(command ?? "", rowCount ?? 0);
}
