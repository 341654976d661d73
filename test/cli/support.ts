import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { globSync } from "tinyglobby";
import { onTestFinished } from "vitest";

export const repository = path.resolve(import.meta.dirname, "../..");

/** Runs Node, and gives what it printed and its exit code. */
export function node(args, cwd, env = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** What the compiler says of a project. TypeScript 7 is by far the quickest. */
export async function typeErrors(cwd, { version = 7, args = [] } = {}) {
  const tsc = path.join(repository, "node_modules", version === 6 ? "typescript" : `typescript-${version}`, "bin/tsc");
  const { status, stdout, stderr } = await node([tsc, ...args, "--pretty", "false"], cwd);
  return status === 0 ? "" : `exit code ${status}\n${stdout}${stderr}`;
}

export const SCHEMA = "create table movie (id integer primary key, name text not null, release_year integer not null);";

export const TSCONFIG = {
  compilerOptions: { strict: true, module: "nodenext", lib: ["es2022"], types: [] },
  include: ["src"],
};

/** The text of a file that declares one DAO. */
export const dao = (sql = "select id from movie", result = "number") =>
  `export interface MovieDao {\n  /** @SqlQuery ${sql} */\n  list(): Promise<${result}[]>;\n}\n`;

/** A scratch folder. Objects are written as JSON. */
export class Folder {
  path = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "sqlmap-test-")));

  at = (name) => path.join(this.path, name);
  has = (name) => fs.existsSync(this.at(name));
  read = (name) => fs.readFileSync(this.at(name), "utf8");
  remove = (name = "") => fs.rmSync(this.at(name), { recursive: true, force: true });
  relative = (files) => files.map((file) => path.relative(this.path, file));

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      if (content === undefined) continue;
      fs.mkdirSync(path.dirname(this.at(name)), { recursive: true });
      fs.writeFileSync(
        this.at(name),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    }
    return this;
  }

  /** Each file with the time of its last write. */
  snapshot() {
    const names = globSync("**", { cwd: this.path, dot: true, followSymbolicLinks: false }).sort();
    return Object.fromEntries(names.map((name) => [name, fs.statSync(this.at(name)).mtimeMs]));
  }
}

/** A folder that is removed when the test ends. */
export function folder(files = {}) {
  const scratch = new Folder();
  onTestFinished(() => scratch.remove());
  return scratch.write(files);
}

/** A project with one DAO. A file that is given as undefined is left out. */
export const project = (files = {}) =>
  folder({
    "package.json": { type: "module" },
    "tsconfig.json": TSCONFIG,
    "schema.sql": SCHEMA,
    "src/movies.ts": dao(),
    ...files,
  });

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

/** Node's arguments for the command, run from its source. */
export const COMMAND = [
  "--import",
  pathToFileURL(path.join(repository, "node_modules/tsx/dist/loader.mjs")).href,
  path.join(repository, "generator/cli/main.ts"),
];
