// An ESLint rule that counts type-only imports, which import-x/no-cycle skips. It scans files and parses none.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

/** By file. An editor keeps ESLint running, so each entry has the time of the text that it was made from. */
const scanned = new Map();

/** The relative imports and re-exports in a file's text, `import()` included. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ target: path.resolve(file, "..", fileName.replace(/\.js$/, ".ts")), pos }));
}

function importsOf(file) {
  const time = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (time === undefined) return [];
  if (scanned.get(file)?.time !== time)
    scanned.set(file, { time, imports: importsIn(file, readFileSync(file, "utf8")) });
  return scanned.get(file).imports;
}

/** The shortest chain of imports from one file to another. It enters no file of `seen`, and adds to that. */
function chainTo(goal, start, seen) {
  const chains = [[start]];
  for (const chain of chains) {
    const file = chain.at(-1);
    if (file === goal) return chain;
    if (seen.has(file)) continue;
    seen.add(file);
    for (const { target } of importsOf(file)) chains.push([...chain, target]);
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: "problem", schema: [], messages: { cycle: "This import closes a cycle: {{files}}." } },
  create: (context) => ({
    Program() {
      const { cwd, filename, sourceCode } = context;
      const seen = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const chain = chainTo(filename, target, seen);
        if (!chain) continue;
        const files = [filename, ...chain].map((file) => path.relative(cwd, file)).join(" → ");
        context.report({ loc: sourceCode.getLocFromIndex(pos), messageId: "cycle", data: { files } });
      }
    },
  }),
};
