// npm run bench [-- NAME… --rounds N --chart]. Prints the tables of docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import { parseArgs } from "node:util";
import pg from "pg";
import { startPostgres } from "../test/support/server.js";
import { drawChart } from "./chart.js";
import { startProxy } from "./proxy.js";
import { bundleSize } from "./work/bundle.js";
import { editing } from "./work/editor.js";
import { generation } from "./work/generation.js";
import { scaling, streaming } from "./work/large.js";
import { RACES, runRace } from "./work/races.js";

const FIGURES = { scaling, streaming, generation, editor: editing, bundle: bundleSize };
const CHARTED = ["page", "fold", "flat", "lookups"];

const { values: flags, positionals } = parseArgs({
  options: { chart: { type: "boolean" }, rounds: { type: "string" } },
  allowPositionals: true,
});
const all = [...Object.keys(RACES), ...Object.keys(FIGURES)];
const unknown = positionals.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${all.join(", ")}.`);
  process.exit(2);
}
if (flags.rounds !== undefined && !/^[1-9]\d*$/.test(flags.rounds)) {
  console.error(`--rounds takes a whole number above 0, not "${flags.rounds}".`);
  process.exit(2);
}
const chosen = (table) =>
  Object.entries(table).filter(([name]) => positionals.length === 0 || positionals.includes(name));
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

const server = await startPostgres();
const url = `${server.url}/postgres`;
const proxy = await startProxy(url);
const admin = new pg.Client(url);
try {
  await admin.connect();
  for (const file of ["schema.sql", "data.sql"])
    await admin.query(fs.readFileSync(new URL(file, import.meta.url), "utf8"));
  await admin.query("vacuum analyze");
  const version = (await admin.query("show server_version")).rows[0].server_version;
  console.log(
    `${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.versions.node}, PostgreSQL ${version}\n`,
  );

  printRow("Work", "Contestant", "Wall, ms", "× sqlmap", "Client CPU, ms", "× sqlmap");
  printRow("---", "---", "--:", "--:", "--:", "--:");
  const charted = [];
  const direct = chosen(RACES).map(([key, work]) => ({ ...work, url, inChart: CHARTED.includes(key) }));
  const proxied = direct
    .filter((work) => work.proxied)
    .map((work) => ({
      ...work,
      ...work.proxied,
      title: `${work.title}, 1 ms each way`,
      url: proxy.url,
      inChart: false,
    }));
  for (const work of [...direct, ...proxied]) {
    const standings = await runRace({ ...work, rounds: Number(flags.rounds ?? work.rounds) }, work.url, admin);
    const [own] = standings;
    for (const { name, wall, cpu } of standings) {
      printRow(
        name === own.name ? work.title : "",
        name,
        ...[wall, wall / own.wall, cpu, cpu / own.cpu].map((value) => value.toFixed(2)),
      );
    }
    if (work.inChart) charted.push({ title: work.title, standings });
  }
  if (flags.chart) fs.writeFileSync(new URL("../docs/performance.svg", import.meta.url), drawChart(charted));

  console.log();
  printRow("Work", "Result");
  printRow("---", "---");
  for (const [, measure] of chosen(FIGURES)) for (const figure of await measure(url)) printRow(...figure);
} finally {
  proxy.stop();
  await admin.end();
  await server.stop();
}
