import path from "node:path";
import { compareText } from "../../model/compare-text.js";
import type { Arrangement } from "./layout.js";
import { inNumberOrder } from "./order.js";
import { leftOut } from "./problems.js";

const versioned = /^([VBU])(\d+(?:[._]\d+)*)(?:__.*)?\.sql$/;
const callback = /^(?:before|after|createSchema)[A-Z]?\w*(?:__.*)?\.sql$/;

/** The newest baseline, the versions after it, then the repeatable ones. Subfolders play no part in the order. */
export function flyway(files: readonly string[], folder = ""): Arrangement | undefined {
  const named = (pattern: RegExp): string[] => files.filter((file) => pattern.test(path.basename(file)));
  if (named(/^(?:[VB]\d[\d._]*|R)__/).length === 0) return undefined;
  // A baseline holds its own version, so it sorts after the migration of that version.
  const versions = inNumberOrder(named(versioned), (file) => `${versionOf(file)}${kindOf(file) === "B" ? "!" : ""}`);
  const ups = versions.filter((file) => kindOf(file) !== "U");
  const baseline = ups.findLastIndex((file) => kindOf(file) === "B");
  // To refinery, a U file is a migration like any other, so one that undoes nothing is pointed out.
  const applied = new Set(ups.map(versionOf));
  const paired = versions.filter((file, index) => index < baseline || applied.has(versionOf(file)));
  const known = new Set([...paired, ...named(/^R__/), ...named(callback)]);
  return {
    files: [
      ...byDescription(named(/^beforeMigrate(?:__|\.)/)),
      ...ups.slice(Math.max(baseline, 0)),
      ...byDescription(named(/^R__/)),
      ...byDescription(named(/^afterMigrate(?:__|\.)/)),
    ],
    warnings: leftOut(
      files.filter((file) => !known.has(file)),
      folder,
      "Flyway ignores a file of that name",
    ),
  };
}

/** Two locations of one Flyway project, as one. A version that both have shows them to be separate projects. */
export function joinLocations(first: readonly string[], second: readonly string[]): readonly string[] | undefined {
  if (!flyway(first) || !flyway(second)) return undefined;
  const files = [...new Set([...first, ...second])];
  const versions = files
    .filter((file) => versioned.test(path.basename(file)))
    .map((file) => kindOf(file) + versionOf(file).replace(/\d+/g, (digits) => String(BigInt(digits))));
  return new Set(versions).size === versions.length ? flyway(files)?.files : undefined;
}

function kindOf(file: string): string {
  return path.basename(file)[0]!;
}

function versionOf(file: string): string {
  return versioned.exec(path.basename(file))![2]!.replaceAll("_", ".");
}

function byDescription(files: readonly string[]): string[] {
  const description = (file: string): string => path.basename(file, ".sql").replaceAll("_", " ");
  return files.toSorted((a, b) => compareText(description(a), description(b)));
}
