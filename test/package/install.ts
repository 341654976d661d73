import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Folder, repository } from "../cli/support.js";

const { scripts, ...manifest } = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));

/**
 * Builds and packs the package, and unpacks it into a folder outside the checkout. Only its declared dependencies and
 * a user's usual tools are there, as links, so that no registry is needed.
 */
export function installPacked() {
  const home = new Folder();
  // Without its scripts, so that packing does not build a second time.
  home.write({ "stage/package.json": manifest });
  execFileSync(process.execPath, [...scripts.build.split(" ").slice(1), home.at("stage/dist")], { cwd: repository });
  const name = execFileSync("npm", ["pack", "--silent", "--offline", "--pack-destination", ".."], {
    cwd: home.at("stage"),
    encoding: "utf8",
  });
  const tarball = home.at(name.trim());
  home.remove("stage");
  fs.mkdirSync(home.at("node_modules/sqlmap"), { recursive: true });
  execFileSync("tar", ["-xzf", tarball, "--strip-components=1"], { cwd: home.at("node_modules/sqlmap") });
  for (const linked of [...Object.keys(manifest.dependencies), "pg", "@types/pg", "@types/node", "vite", "esbuild"]) {
    fs.mkdirSync(path.dirname(home.at(`node_modules/${linked}`)), { recursive: true });
    fs.symlinkSync(path.join(repository, "node_modules", linked), home.at(`node_modules/${linked}`), "junction");
  }
  return { home, tarball, bin: home.at(path.join("node_modules/sqlmap", manifest.bin.sqlmap)) };
}
