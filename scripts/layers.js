// The layers of docs/architecture.md, as zones for import-x/no-restricted-paths.
import { readdirSync } from "node:fs";

export const SOURCE = ["generator", "runtime", "templates"];

const entriesOf = (folder) =>
  readdirSync(new URL(`../${folder}`, import.meta.url)).filter((name) => !name.startsWith("."));

/** What each part of generator/ may import. A bare name is another part of it. */
const GENERATOR = {
  model: ["runtime/values/table.ts"],
  files: ["model"],
  cache: ["files"],
  run: ["model", "files"],
  config: ["model", "files", "cache", "runtime/naming"],
  read: ["model", "files"],
  sql: ["model"],
  schema: ["model", "files", "cache", "sql"],
  plan: ["model", "runtime/naming", "runtime/values/table.ts", "runtime/values/type-ids.ts"],
  warnings: ["model", "plan"],
  infer: ["model", "sql", "plan", "runtime/naming"],
  "compile.ts": ["model", "sql", "plan", "infer", "warnings", "templates/module.ts"],
  output: ["model", "files", "cache", "run", "config", "templates/header.ts", "templates/directives.ts"],
  report: ["model", "files", "run", "warnings"],
};

/** Each of these tiers may import all that the table above names, and the tiers before it. */
const GENERATOR_TIERS = [["pipeline", "init", "fix"], ["watch"], ["lsp"], ["cli", "plugin", "index.ts"]];

const RUNTIME_ENTRY_POINTS = ["annotations.ts", "index.ts", "generated.ts"];

/** From the ground up. The parts of one layer may import each other, and the layers before it. */
const RUNTIME = [
  entriesOf("runtime").filter((name) => name.endsWith(".ts") && !RUNTIME_ENTRY_POINTS.includes(name)),
  ["values", "json"],
  ["rows", "fold", "naming"],
  ["connection"],
  ["execution"],
  ["reducers", "adhoc"],
  ["dao"],
  RUNTIME_ENTRY_POINTS,
];

const tiers = GENERATOR_TIERS.flatMap((tier, index) =>
  tier.map((part) => [part, [...Object.keys(GENERATOR), ...GENERATOR_TIERS.slice(0, index).flat()]]),
);

const inFolder = (folder, names) => names.map((name) => (name.includes("/") ? name : `${folder}/${name}`));

const allowed = new Map([
  ...[...Object.entries(GENERATOR), ...tiers].map(([part, names]) => [
    `generator/${part}`,
    inFolder("generator", names),
  ]),
  ...RUNTIME.flatMap((layer, index) =>
    layer.map((part) => [`runtime/${part}`, inFolder("runtime", RUNTIME.slice(0, index + 1).flat())]),
  ),
  ["templates", ["generator/model"]],
]);

const unplaced = ["generator", "runtime"]
  .flatMap((folder) => inFolder(folder, entriesOf(folder)))
  .filter((part) => !allowed.has(part));
if (unplaced.length > 0)
  throw new Error(`Give ${unplaced.join(", ")} a layer in scripts/layers.js and docs/architecture.md.`);

export const zones = [...allowed].flatMap(([part, paths]) =>
  SOURCE.map((top) => ({
    target: part,
    from: top,
    except: [...new Set([part, ...paths])]
      .filter((path) => path.startsWith(top))
      .map((path) => `.${path.slice(top.length)}`),
    message: "See the layers in docs/architecture.md.",
  })),
);
