import path from "node:path";
import { type Extension, PGlite } from "@electric-sql/pglite";
import { clusterKey } from "../cache/keys.js";
import { readSnapshot, userCacheFolder, writeSnapshot } from "../cache/snapshots.js";
import { run } from "./queries.js";

const initDbStartParams = ["--wal-segsize=1"];

/** Each template is a copy of the catalogs, and would make a snapshot slower to start from. */
const slimming = ["template0", "template1"].flatMap((name) => [
  `alter database ${name} is_template false`,
  `drop database ${name}`,
]);

const settings = [
  "shared_buffers=32MB",
  "wal_level=minimal",
  "max_wal_senders=0",
  "min_wal_size=2MB",
  // A checkpoint then removes the old log, which would be much of a snapshot.
  "wal_recycle=off",
  "full_page_writes=off",
  "allow_in_place_tablespaces=on",
  "log_min_messages=fatal",
];

/** Starts from a saved data directory; gives nothing if there is none that works. */
export async function bootSnapshot(files: readonly string[], modules: readonly string[]): Promise<PGlite | undefined> {
  const snapshot = await readSnapshot(files);
  if (!snapshot) return undefined;
  const tarball = new Tarball(snapshot);
  const database = await start(modules, tarball).catch(() => undefined);
  if (tarball.wasTaken) return database;
  await database?.close();
  return undefined;
}

/** Hands its bytes over once, uncopied. A plain Blob copies them three times, which is a fifth of a large schema's start. */
class Tarball extends Blob {
  #bytes: Buffer | undefined;

  constructor(bytes: Buffer) {
    super([]);
    this.#bytes = bytes;
  }

  /** If not, PGlite has read it in another way, and found it empty. */
  get wasTaken(): boolean {
    return this.#bytes === undefined;
  }

  override async arrayBuffer(): Promise<ArrayBuffer> {
    const { buffer, byteOffset, length } = this.#bytes!;
    this.#bytes = undefined;
    // The spare room at the end is less than a tar record, and so is never read.
    return (byteOffset === 0 ? buffer : buffer.slice(byteOffset, byteOffset + length)) as ArrayBuffer;
  }
}

/** Starts an empty database, from the cluster that an earlier run of any project saved if there is one. */
export async function bootEmpty(cacheDirectory: string, modules: readonly string[]): Promise<PGlite> {
  const key = clusterKey([...initDbStartParams, ...slimming, ...settings]);
  const files = [userCacheFolder() ?? cacheDirectory, cacheDirectory].map((folder) =>
    path.join(folder, `cluster-${key}`),
  );
  const saved = await bootSnapshot(files, modules);
  if (saved) return saved;
  const database = await start(modules);
  await run(database, ...slimming);
  await saveSnapshot(database, files);
  return database;
}

export async function saveSnapshot(database: PGlite, files: readonly string[]): Promise<void> {
  // Starting from a snapshot is crash recovery, which would replay the log and move each sequence ahead.
  await run(database, "checkpoint");
  await writeSnapshot(files, await database.dumpDataDir("none"));
}

async function start(modules: readonly string[], loadDataDir?: Blob): Promise<PGlite> {
  const loaded = await Promise.all(modules.map((name) => import(name) as Promise<Record<string, Extension>>));
  return PGlite.create({
    extensions: Object.fromEntries(loaded.flatMap((module) => Object.entries(module))),
    initDbStartParams,
    startParams: [...PGlite.defaultStartParams, ...settings.flatMap((setting) => ["-c", setting])],
    ...(loadDataDir && { loadDataDir }),
  });
}
