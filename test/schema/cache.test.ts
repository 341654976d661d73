import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { openAnswers } from "../../generator/schema/cache/answers.js";
import { hashOf } from "../../generator/schema/cache/keys.js";
import { resumePoints } from "../../generator/schema/cache/resume-points.js";
import { bootEmpty, bootSnapshot, saveSnapshot } from "../../generator/schema/embedded/boot.js";
import { isResumable } from "../../generator/schema/embedded/resumable.js";
import { readLoadPlan } from "../../generator/schema/load-plan.js";
import { project } from "./support.js";

const key = hashOf(["a schema"]);

/** One run that asks one question, to which the database would answer `fresh`. */
async function run(folder, question, fresh, fingerprint = key) {
  const answers = await openAnswers(folder, fingerprint);
  const answer = await answers.remember([question], async () => fresh);
  await answers.save();
  return answer;
}

test.each([
  ["emptied", () => ""],
  ["cut short", (text) => text.slice(0, -3)],
  ["changed into other valid JSON", (text) => text.replace("old", "odd")],
])("a cache that was %s is rebuilt", async (_, damage) => {
  const { cacheDirectory } = project({});
  await run(cacheDirectory, "q", "old");
  const file = path.join(cacheDirectory, `answers-${key}`);
  fs.writeFileSync(file, damage(fs.readFileSync(file, "utf8")));
  expect(await run(cacheDirectory, "q", "new")).toBe("new");
  expect(await run(cacheDirectory, "q", "newer")).toBe("new");
});

test("another schema's file gives no answers, whatever it is called", async () => {
  const { cacheDirectory } = project({});
  const other = hashOf(["another"]);
  await run(cacheDirectory, "q", "theirs", other);
  fs.renameSync(path.join(cacheDirectory, `answers-${other}`), path.join(cacheDirectory, `answers-${key}`));
  expect(await run(cacheDirectory, "q", "ours")).toBe("ours");
});

test("runs that overlap keep each other's answers", async () => {
  const { cacheDirectory } = project({});
  const slow = await openAnswers(cacheDirectory, key);
  await slow.remember(["a"], async () => 1);
  await run(cacheDirectory, "b", 2);
  await slow.save();
  expect([await run(cacheDirectory, "a", 0), await run(cacheDirectory, "b", 0)]).toEqual([1, 2]);
});

test("a failure to answer is not remembered", async () => {
  const answers = await openAnswers(project({}).cacheDirectory, key);
  await expect(answers.remember(["q"], () => Promise.reject(new Error("gone")))).rejects.toThrow("gone");
  expect(await answers.remember(["q"], async () => 1)).toBe(1);
});

test("the cache keeps a few schemas, and leaves other files alone", async () => {
  const { cacheDirectory } = project({ ".cache/answers-notes": "" });
  for (let version = 0; version < 12; version++) await run(cacheDirectory, "q", 1, hashOf([`${version}`]));
  expect(fs.readdirSync(cacheDirectory)).toHaveLength(9);
  expect(fs.readdirSync(cacheDirectory)).toContain("answers-notes");
});

test("a cache that cannot be written is no error", async () => {
  expect(await run(project({ ".cache": "a file" }).cacheDirectory, "q", 1)).toBe(1);
});

test("a snapshot goes to the first place that takes it, and is used only while it is whole", async () => {
  const { root, cacheDirectory } = project({ blocked: "a file" });
  const files = ["blocked", ".cache"].map((folder) => path.join(root, folder, `schema-${key}`));
  const first = await bootEmpty(cacheDirectory, []);
  await first.exec("create tablespace fast location ''");
  await first.exec("create table t tablespace fast as select 1 as a");
  await saveSnapshot(first, files);
  await first.close();

  const second = await bootSnapshot(files, []);
  expect((await second.query("select a from t")).rows).toEqual([{ a: 1 }]);
  const steps = [{ sql: "set local app.tenant = 1" }];
  await second.exec("create unlogged table u (a text)");
  for (const [change, undo] of [
    ["insert into u values ('a')", "truncate u"],
    ["create unlogged sequence s", "drop sequence s"],
    ["alter system set work_mem = '5MB'", "alter system reset all"],
    [steps[0].sql, "discard all"],
  ]) {
    expect(await isResumable(second, steps)).toBe(true);
    await second.exec(change);
    expect(await isResumable(second, steps), change).toBe(false);
    await second.exec(undo);
  }
  await second.close();

  fs.truncateSync(files[1], 100_000);
  expect(await bootSnapshot(files, [])).toBeUndefined();
});

function pointsOf(files, settings) {
  const { loadPlan } = readLoadPlan(project(files, { schema: Object.keys(files), ...settings }));
  return resumePoints(loadPlan, "cache");
}

test("a snapshot is named by all that comes before it, and by nothing after it", () => {
  const files = { "1.sql": "select 1", "2.sql": "select 2", "3.sql": "select 3" };
  const before = pointsOf(files).map(({ snapshot }) => snapshot);
  const kept = (changes, settings) =>
    pointsOf({ ...files, ...changes }, settings).filter(({ snapshot }) => before.includes(snapshot)).length;
  expect(kept({ "4.sql": "select 4" })).toBe(3);
  expect(kept({ "2.sql": "select 0" })).toBe(1);
  expect(kept({ "1.sql": "select 0" })).toBe(0);
  expect(kept({ "4.sql": "create extension citext" })).toBe(0);
  expect(kept({}, { searchPath: ["$user"] })).toBe(0);
});

test("snapshots are taken around the newest migration, however many files follow it", () => {
  const numbers = [...Array(10).keys()];
  const names = [...numbers.map((n) => `V${n}__a.sql`), ...numbers.map((n) => `R__${n}.sql`)];
  const points = pointsOf(Object.fromEntries(names.map((name) => [name, "select 1"])));
  expect(names.filter((_, index) => points[index].precedesChanges).join(" ")).toBe(
    "V4__a.sql V8__a.sql V9__a.sql R__8.sql R__9.sql",
  );
});
