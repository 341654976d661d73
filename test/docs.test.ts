// The code blocks of each page form one project, which must generate and compile.
import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { folder, repository } from "./cli/support.js";
import { compilePage } from "./support/page.js";

const EXCERPT = /^\/\/ from (fixtures\/\S+)\n([^]*?)^```$/gm;

const pages = globSync(["README.md", "docs/**/*.md"], { cwd: repository })
  .sort()
  .map((page) => [page, fs.readFileSync(path.join(repository, page), "utf8")]);

// recipes.test.ts compiles the recipes, and also runs them.
test.for(pages.filter(([page, markdown]) => markdown.includes("```ts\n") && page !== "docs/recipes.md"))(
  "the examples of %s compile",
  ([, markdown]) => compilePage(markdown, folder()),
);

test("an excerpt has only lines of the fixture that it names, which is compiled there", () => {
  const excerpts = pages.flatMap(([, markdown]) => [...markdown.matchAll(EXCERPT)]);
  expect(excerpts).not.toEqual([]);
  for (const [, file, text] of excerpts)
    expect(fs.readFileSync(path.join(repository, file), "utf8").split("\n")).toEqual(
      expect.arrayContaining(text.split("\n")),
    );
});

test("no page leads to the unrelated package that has this name on npm", () => {
  const fetches =
    /\b(npx|pnpx|bunx|dlx|npm (i|install|add)|(pnpm|yarn|bun) add)( -[DEgy]| --save[\w-]*)* sqlmap(?![\w.-]|@(git|file))/;
  expect(
    pages
      .filter(([, markdown]) => markdown.match(/```.*?```/gs)?.some((block) => fetches.test(block)))
      .map(([page]) => page),
  ).toEqual([]);
});
