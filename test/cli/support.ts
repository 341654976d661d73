import { execFile } from "node:child_process";
import path from "node:path";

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
  const { status, stdout, stderr } = await node([tsc, "--pretty", "false", ...args], cwd);
  return status === 0 ? "" : `exit code ${status}\n${stdout}${stderr}`;
}
