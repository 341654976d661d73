import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";

async function inChild(...args) {
  const script = path.join(import.meta.dirname, "large-child.ts");
  const { stdout } = await promisify(execFile)(process.execPath, [...process.execArgv, script, ...args.map(String)]);
  return JSON.parse(stdout);
}

function against(own, other, unit, digits) {
  return `${own.toFixed(0)} ${unit} against ${other.toFixed(0)} ${unit}: ${(own / other).toFixed(digits)}×`;
}

export async function scaling(url) {
  const small = await inChild(url, "sqlmap", "fold", 100_000);
  const large = await inChild(url, "sqlmap", "fold", 1_000_000);
  const byHand = await inChild(url, "pg", "fold", 1_000_000);
  return [
    ["Fold of 1M rows against 100,000", against(large.wall, small.wall, "ms", 1)],
    ["Its peak memory against pg's", against(large.peak, byHand.peak, "MB", 2)],
    ["The same, less what the process had before", against(large.growth, byHand.growth, "MB", 2)],
  ];
}

export async function streaming(url) {
  const { growth, wall } = await inChild(url, "sqlmap", "stream", 5_000_000);
  return [["Stream of 5M rows", `${growth.toFixed(0)} MB of growth, in ${(wall / 1000).toFixed(1)} s`]];
}
