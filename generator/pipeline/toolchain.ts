import path from "node:path";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";
import { hash, hashFile } from "../cache/hash.js";
import { ancestors, filesIn } from "../files/paths.js";
import { BUNDLE_FILE } from "./runtime-copy.js";

const LOCK_FILES = ["package-lock.json", "node_modules/.package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"];

let ownCode: string | undefined;

/** Changes with sqlmap's own code, whatever its version says, and with the packages that the project has installed. */
export function toolchainFingerprint(root: string): string {
  ownCode ??= hashOwnCode();
  const locks = ancestors(root).flatMap((folder) => filesIn(folder, LOCK_FILES));
  return hash([ownCode, ...locks.map(hashFile)].join());
}

function hashOwnCode(): string {
  const self = fileURLToPath(import.meta.url);
  const pattern = `{generator,templates,runtime}/**/*${path.extname(self)}`;
  const files = globSync(pattern, { cwd: path.resolve(self, "../../.."), absolute: true });
  return hash([...files.sort(), BUNDLE_FILE].map(hashFile).join());
}
