import fs from "node:fs";
import { expect, test } from "vitest";
import { prettyDiagnostics } from "../../generator/report/pretty.js";
import { reportOf } from "../../generator/report/report.js";
import { failed } from "../../generator/run/outcome.js";
import { diagnosticsOf, unwatchable } from "../../generator/run/problems.js";
import { codesOf, folder } from "./support.js";

const at = (file, start, end) => ({
  code: "SM2001",
  severity: "error",
  message: "Wrong.",
  remedy: "Mend it.",
  location: { file, start, end },
});

test("diagnostics are sorted, told once, and placed in the text without its BOM and CRs", () => {
  const dir = folder({ "a.sql": "\uFEFF-- größe\r\nselect\r\n\tnmae;\r\n", "b.sql": "x" });
  const [late, early] = [at(dir.at("b.sql"), 0, 1), at(dir.at("a.sql"), 17, 21)];
  expect(prettyDiagnostics(reportOf(failed([late, early, { ...late }])).diagnostics, { cwd: dir.path })).toBe(
    `a.sql:3:2 - error SM2001: Wrong.

  2 | select
> 3 | \tnmae;
    | \t^^^^

  Mend it.

b.sql:1:1 - error SM2001: Wrong.

> 1 | x
    | ^

  Mend it.

`,
  );
});

test("a frame shows the marked part of a very long line, and the start of a long range", () => {
  const dir = folder({
    "wide.sql": `${"a".repeat(50_000)} HERE ${"b".repeat(50_000)}`,
    "tall.sql": "line\n".repeat(1000),
  });
  const [tall, wide] = reportOf(
    failed([at(dir.at("tall.sql"), 0, 4000), at(dir.at("wide.sql"), 50_001, 50_005)]),
  ).diagnostics;
  const [text, marks] = wide.frame.split("\n");
  expect([text.length < 250, text.indexOf("HERE")]).toEqual([true, marks.indexOf("^^^^")]);
  expect(tall.frame.split("\n").length).toBeLessThan(15);
});

test("whatever is thrown becomes a diagnostic without a stack", async () => {
  const refusal = await fs.promises.readFile(folder().path).catch((thrown) => thrown);
  const report = reportOf(
    failed([...diagnosticsOf(refusal), ...diagnosticsOf(new TypeError("a bug")), unwatchable("ENOSPC")]),
  );
  expect(codesOf(report)).toEqual(["SM6021", "SM6022", "SM6099"]);
  expect(JSON.stringify(report)).not.toContain("report.test.ts");
});
