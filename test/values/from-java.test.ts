import fs from "node:fs";
import { expect, test } from "vitest";
import { useCases } from "../checks/support.js";

const page = fs.readFileSync(new URL("../../docs/from-java.md", import.meta.url), "utf8");
const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(page)[1];
const [, declarations, statements] = /^(.*)export interface VisitDao \{(.*)\}/s.exec(block("ts"));
const suite = useCases(block("sql"), declarations, { visits: statements });

test("the manual's codec reads Jackson's dates beside its own", async () => {
  const dao = await suite.dao("visits");
  const at = new Date("2024-05-06T07:08:09.123Z");
  await suite.pool.db.query(`insert into log (visit) values ('{"at": ${at.getTime()}}'), ('{"at": -1}')`);
  await dao.add({ at });
  expect(await dao.all()).toEqual([{ at }, { at: new Date(-1) }, { at }]);
});
