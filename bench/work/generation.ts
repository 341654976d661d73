import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { median, timed } from "../measure.js";

const root = path.resolve(import.meta.dirname, "../..");
export const SQLMAP = path.join(root, "dist/generator/cli/main.js");
const TSC = path.join(root, "node_modules/typescript/bin/tsc");

const tables = (n) => `
create table shop${n} (id integer primary key, name text not null, opened timestamptz not null, note text);
create table item${n} (id integer primary key, shop_id integer not null references shop${n}, name text not null, price numeric not null);`;

export const declarations = (n, edit = 0) => `
export interface Item${n} {
  /** @PrimaryKey */ id: number;
  name: string;
  price: string;
}
export interface Shop${n} {
  id: number;
  name: string;
  opened: Date;
  note: string | null;
}
export interface Stocked${n} extends Shop${n} {
  /** @PrimaryKey */ id: number;
  /** @OneToMany("item${n}") */ items: Item${n}[];
}
export interface Shop${n}Dao {
  /** @SqlQuery select * from shop${n} where id = :id */
  find(id: number): Promise<Shop${n} | null>;
  /** @SqlQuery select * from shop${n} where id in (:ids) order by name */
  among(ids: number[]): Promise<Shop${n}[]>;
  /** @SqlQuery select s.*, i.* from shop${n} s left join item${n} i on i.shop_id = s.id where s.id = :id */
  stocked(id: number): Promise<Stocked${n}>;
  /** @SqlQuery select * from item${n} where :name is null or name = :name */
  items(name: string | null): Promise<Item${n}[]>;
  /** @SqlQuery select count(*) + ${edit} from item${n} where shop_id = :id */
  count(id: number): Promise<number>;
  /** @SqlQuery select * from item${n} order by id */
  stream(): AsyncIterable<Item${n}>;
  /** @SqlUpdate insert into shop${n} values (:id, :name, :opened, :note) returning id */
  add(shop: Shop${n}): Promise<number>;
  /** @SqlUpdate update shop${n} set name = :name, note = :note where id = :id */
  update(shop: Shop${n}): Promise<boolean>;
  /** @SqlUpdate delete from shop${n} where id = :id */
  remove(id: number): Promise<void>;
  /** @SqlBatch insert into item${n} values (:id, :shopId, :name, :price) */
  addItems(shopId: number, items: Item${n}[]): Promise<number>;
}
`;

/** A project of `count` DAO files with ten statements and two tables each, and sqlmap installed. */
export function createProject(count) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "sqlmap-bench-"));
  const numbers = [...Array(count).keys()];
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: ["node"], skipLibCheck: true };
  const files = {
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "schema.sql": numbers.map(tables).join(""),
    ...Object.fromEntries(numbers.map((n) => [`src/shop${n}.ts`, declarations(n)])),
  };
  for (const name of ["src", "node_modules"]) fs.mkdirSync(path.join(folder, name));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  fs.symlinkSync(root, path.join(folder, "node_modules/sqlmap"));
  fs.symlinkSync(path.join(root, "node_modules/@types"), path.join(folder, "node_modules/@types"));
  return folder;
}

async function seconds(cwd, ...args) {
  return (await timed(() => promisify(execFile)(process.execPath, args, { cwd }))).wall / 1000;
}

async function medianOf(runs, measure) {
  const values = [];
  while (values.length < runs) values.push(await measure(values.length));
  return median(values);
}

async function saveToOutput(folder) {
  const watcher = spawn(process.execPath, [SQLMAP, "generate", "--watch"], { cwd: folder, stdio: "ignore" });
  async function edit(number) {
    const file = path.join(folder, `src/shop${(number * 37) % 200}`);
    await sleep(400);
    const { wall } = await timed(async () => {
      fs.writeFileSync(`${file}.ts`, declarations((number * 37) % 200, number));
      const deadline = Date.now() + 60_000;
      while (!fs.readFileSync(`${file}.sqlmap.ts`, "utf8").includes(`count(*) + ${number} `)) {
        if (Date.now() > deadline) throw new Error("Watch mode did not follow the edit.");
        await sleep(2);
      }
    });
    return wall;
  }
  try {
    // The first edit waits for the watcher to start, and for the database to boot.
    await edit(1);
    return await medianOf(15, (index) => edit(index + 2));
  } finally {
    watcher.kill("SIGINT");
    await once(watcher, "exit");
  }
}

const migration = (n) => `${tables(n)}
create index on item${n} (shop_id);
alter table shop${n} add closed timestamptz;`;

/** In CPU time, since the database loads in a thread beside the compiler. */
async function addedMigration(count) {
  const folder = createProject(1);
  const report = path.join(folder, "cpu.cjs");
  const add = (n) => fs.writeFileSync(path.join(folder, `migrations/${1000 + n}_shop.sql`), migration(n));
  async function generate() {
    const args = ["--require", report, SQLMAP, "generate", "--schema", "migrations"];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: folder });
    const { user, system } = JSON.parse(stdout.trim().split("\n").at(-1));
    return (user + system) / 1e6;
  }
  try {
    fs.writeFileSync(report, 'process.on("exit", () => console.log(JSON.stringify(process.cpuUsage())));');
    fs.mkdirSync(path.join(folder, "migrations"));
    for (let n = 0; n < count; n++) add(n);
    const cold = await generate();
    const added = await medianOf(3, (index) => (add(count + index), generate()));
    return `${added.toFixed(1)} s of CPU against ${cold.toFixed(1)} s cold: ${(added / cold).toFixed(2)}×`;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

export async function generation() {
  const projects = [createProject(1), createProject(20), createProject(200)];
  const [first, small, large] = projects;
  try {
    // A machine's first run sets up the embedded database, which later projects reuse.
    await seconds(first, SQLMAP, "generate");
    const cold = [await seconds(small, SQLMAP, "generate"), await seconds(large, SQLMAP, "generate")];
    const unchanged = await medianOf(5, () => seconds(large, SQLMAP, "generate"));
    const tsc = await medianOf(3, () => seconds(large, TSC, "--noEmit"));
    return [
      [
        "Generating 200 DAO files, cold",
        `${cold[1].toFixed(1)} s against ${cold[0].toFixed(1)} s for 20 files: ${(cold[1] / cold[0]).toFixed(1)}×`,
      ],
      ["The same, unchanged", `${unchanged.toFixed(2)} s, against ${tsc.toFixed(2)} s for \`tsc --noEmit\``],
      ["Adding a migration to 800", await addedMigration(800)],
      ["Watch, from save to output", `${(await saveToOutput(large)).toFixed(0)} ms`],
    ];
  } finally {
    for (const folder of projects) fs.rmSync(folder, { recursive: true });
  }
}
