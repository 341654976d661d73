// Where a load can be saved, and taken up again by a later run whose steps start in the same way.
import path from "node:path";
import type { LoadPlan } from "../load-plan.js";
import { prefixKeys } from "./keys.js";

/** A merge puts migrations before the newest one, and a change of branch takes some away. */
const recentMigrations = 5;

/** A version at the start of a file's name or of its folder's: `0001_a.sql`, `V2__a.sql`, `20240101_a/up.sql`. */
const versioned = /(?:^|[\\/])v?\d[^\\/]*(?:[\\/](?:up|migration)\.sql)?$/i;

/** The end of a file, where no transaction is open and the session is as new. */
export interface ResumePoint {
  /** How many steps come before it. */
  readonly steps: number;
  readonly snapshot: string;
  /** Whether the next change to the schema is likely to come soon after it. */
  readonly precedesChanges: boolean;
}

/** In the order of the steps. Files without a version, such as Flyway's repeatable ones, follow each new migration. */
export function resumePoints(loadPlan: LoadPlan, cacheDirectory: string): ResumePoint[] {
  const ends = prefixKeys(loadPlan);
  const last = ends.length - 1;
  const newest = ends.findLastIndex(({ steps }) => versioned.test(loadPlan.steps[steps - 1]?.location?.file ?? ""));
  const likely = [newest - recentMigrations, newest - 1, newest, last - 1, last];
  return ends.map(({ steps, key }, index) => ({
    steps,
    snapshot: path.join(cacheDirectory, `schema-${key}`),
    precedesChanges: likely.includes(index),
  }));
}
