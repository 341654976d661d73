import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { PGlite } from "@electric-sql/pglite";
import writeFileAtomic from "write-file-atomic";
import { inject } from "vitest";

/** An empty PGlite. Setting up a cluster takes seconds, so the run's first one is saved for the others. */
export async function createPglite() {
  const saved = path.join(inject("scratch"), "pglite.tar");
  if (existsSync(saved)) return PGlite.create({ loadDataDir: new Blob([readFileSync(saved)]) });
  const db = await PGlite.create();
  await writeFileAtomic(saved, Buffer.from(await (await db.dumpDataDir("none")).arrayBuffer()));
  return db;
}
