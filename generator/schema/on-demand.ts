import type { Describer } from "../model/description.js";
import type { SchemaListing } from "../model/listing.js";
import { loadParser } from "../sql/parser.js";
import type { Engine } from "./engine.js";

interface OnDemand extends Describer {
  warmUp(): void;
  close(): Promise<void>;
}

/** A describer that opens its engine, and loads PostgreSQL's parser, only when it is first asked or warmed up. */
export function describeOnDemand(open: (signal: AbortSignal) => Promise<Engine>): OnDemand {
  const opening = new AbortController();
  let engine: Promise<Engine> | undefined;
  let describer: Promise<Describer> | undefined;
  let listing: Promise<SchemaListing> | undefined;
  let isOpen = false;

  async function openEngine(): Promise<Engine> {
    opening.signal.throwIfAborted();
    const opened = await open(opening.signal);
    isOpen = true;
    return opened;
  }

  async function createOwnDescriber(): Promise<Describer> {
    const [opened, { createDescriber }] = await Promise.all([(engine ??= openEngine()), import("./describe.js")]);
    return createDescriber(opened);
  }

  return {
    describe: async (text) => (await (describer ??= createOwnDescriber())).describe(text),
    project: async (sql, projection) => (await (describer ??= createOwnDescriber())).project(sql, projection),
    listing: () => (listing ??= (describer ??= createOwnDescriber()).then((own) => own.listing())),
    describeTable: async (name) => (await (describer ??= createOwnDescriber())).describeTable(name),
    warmUp() {
      // A failure is for the first question to report.
      Promise.all([(describer ??= createOwnDescriber()), loadParser()]).catch(() => {});
    },
    async close() {
      if (!isOpen) opening.abort();
      await (await engine?.catch(() => undefined))?.close();
    },
  };
}
