import { type Plan, planOf } from "../plan.js";
import { SYNC, writeClose, writePrepare, writeRun } from "../protocol/frontend.js";
import { Writer } from "../protocol/writer.js";
import type { Reply } from "../reply.js";
import type { Watch } from "../watch.js";
import { Link, type Request } from "./link.js";

/** A link that speaks the protocol itself. */
export abstract class ByteLink extends Link {
  /** Sends messages that end in one Sync, and reads the answer up to its ReadyForQuery. */
  abstract exchange(sql: string, output: Buffer, reply: Reply, watch: Watch | undefined): Promise<void>;

  run(request: Request, reply: Reply): Promise<void> {
    const plan = planOf(request.statement);
    if (!request.prepare || !this.reuse(plan, request, reply)) return this.#prepareAndRun(request, plan, reply);
    if (reply.failed) return Promise.resolve();
    const output = writeRun(new Writer(), plan.named, request.parameters).raw(SYNC).finish();
    return this.exchange(request.statement.sql, output, reply, request.watch);
  }

  /** Readies the reply for the statement that is prepared already, if there is one that fits. */
  protected reuse(plan: Plan, { parameters }: Request, reply: Reply): boolean {
    reply.reused = this.prepared.find(plan.name, parameters);
    if (!reply.reused) return false;
    reply.binaryColumns = plan.binaryColumns;
    reply.describe(reply.reused.fields);
    return true;
  }

  async #prepareAndRun(request: Request, plan: Plan, reply: Reply): Promise<void> {
    const { statement, parameters, prepare, watch } = request;
    reply.binaryColumns = plan.binaryColumns;
    const send = (writer: Writer): Promise<void> =>
      this.exchange(statement.sql, writer.raw(SYNC).finish(), reply, watch);
    if (plan.describeFirst) await send(writePrepare(new Writer(), "", statement.sql));
    if (reply.failed) return;

    // All in one exchange, since a pooler may give the next one to another server.
    const writer = new Writer();
    if (prepare) for (const name of this.prepared.reserve(plan.name)) writeClose(writer, name);
    writePrepare(writer, prepare ? plan.name : "", statement.sql);
    await send(writeRun(writer, prepare ? plan.named : plan.unnamed, parameters));
    if (prepare && !reply.failed) this.prepared.confirm(plan.name, reply.fields!, reply.parameterTypes);
  }
}
