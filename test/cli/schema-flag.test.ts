import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { project, SCHEMA } from "./support.js";

test("an exclusion in --schema is relative to the working folder too", async () => {
  const dir = project({ "db/1_movie.sql": SCHEMA, "db/seed.sql": "insert into nowhere values (1);" });
  const { diagnostics, written } = await generate({ cwd: dir.at("src"), schema: ["../db", "!../db/seed.sql"] });
  expect(diagnostics).toEqual([]);
  expect(dir.relative(written)).toEqual(["src/movies.sqlmap.ts"]);
});
