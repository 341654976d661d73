import { hasBuiltTypes } from "./result-columns.js";
import { type Plan, planOf } from "./statement-info.js";
import { type BindTemplate, SYNC, writeClose, writePrepare, writeRun } from "./protocol/frontend.js";
import { Writer } from "./protocol/writer.js";
import type { Reply } from "./reply.js";
import type { Watch } from "./cancellation.js";
import { Link, type Request } from "./connection.js";

/** A link that speaks the protocol itself. */
export abstract class ByteLink extends Link {
  /** Sends messages that end in one Sync, and reads the answer up to its ReadyForQuery. */
  abstract exchange(sql: string, output: Buffer, reply: Reply, watch: Watch | undefined): Promise<void>;

  run(request: Request, reply: Reply): Promise<void> {
    const plan = planOf(request.statement);
    const template = request.prepare && this.reuse(plan, request, reply);
    if (!template) return this.#prepareAndRun(request, plan, reply);
    if (reply.failed) return Promise.resolve();
    const output = writeRun(new Writer(), template, request.parameters).raw(SYNC).finish();
    return this.exchange(request.statement.sql, output, reply, request.watch);
  }

  /** Readies the reply for the statement that is prepared already, if there is one that fits, and says how to run it. */
  protected reuse(plan: Plan, { parameters }: Request, reply: Reply): BindTemplate | undefined {
    reply.reused = this.prepared.find(plan.name, parameters);
    if (!reply.reused) return undefined;
    const template = reply.reused.asBuilt ? plan.binary : plan.named;
    reply.isBinary = template.isBinary;
    reply.describe(reply.reused.fields);
    return template;
  }

  async #prepareAndRun(request: Request, plan: Plan, reply: Reply): Promise<void> {
    const { statement, parameters, prepare, watch } = request;
    reply.isBinary = plan.named.isBinary;
    const send = (writer: Writer): Promise<void> =>
      this.exchange(statement.sql, writer.raw(SYNC).finish(), reply, watch);
    if (plan.describeFirst) await send(writePrepare(new Writer(), "", statement.sql));
    if (reply.failed) return;

    // All in one exchange, since a pooler may give the next one to another server.
    const writer = new Writer();
    if (prepare) for (const name of this.prepared.reserve(plan.name)) writeClose(writer, name);
    writePrepare(writer, prepare ? plan.name : "", statement.sql);
    await send(writeRun(writer, prepare ? plan.named : plan.unnamed, parameters));
    if (!prepare || reply.failed) return;
    // PGlite does not report a change of DateStyle, so it stays with text, where one shows.
    const asBuilt = !!this.client && hasBuiltTypes(statement, reply.fields!);
    this.prepared.confirm(plan.name, reply.fields!, reply.parameterTypes, asBuilt);
  }
}
