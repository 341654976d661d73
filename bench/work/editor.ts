import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { openEditor } from "../../test/editor/client.js";
import { median, timed } from "../measure.js";
import { createProject, declarations, SQLMAP } from "./generation.js";

const EDITS = 2000;

const megabytesOf = (pid) => Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) / 1024;

export async function editing() {
  const folder = createProject(200);
  const editor = await openEditor(folder, [SQLMAP]);
  const nameOf = (n) => `src/shop${n}.ts`;

  /** Each edit is a statement that the server has not seen, and every other one has a mistake. */
  async function edit(number, n = (number * 37) % 20) {
    const isWrong = number % 2 === 1;
    const text = declarations(n, isWrong ? `no_${number}` : number);
    const { wall } = await timed(() => {
      editor.type(nameOf(n), text);
      return editor.diagnostics(nameOf(n), (found) => found.length > 0 === isWrong);
    });
    return wall;
  }

  async function complete(number) {
    const { wall } = await timed(async () => {
      const result = await editor.request("completion", editor.type(nameOf(1), declarations(1, `${number} + pr¦`)));
      if (!(result.items ?? result).some(({ label }) => label === "price")) throw new Error("No column was offered.");
    });
    await editor.diagnostics(nameOf(1));
    return wall;
  }

  async function addFile(number) {
    const { wall } = await timed(() => {
      const text = declarations(1, "missing");
      fs.writeFileSync(`${folder}/src/added${number}.ts`, text);
      editor.type(`src/added${number}.ts`, text);
      return editor.diagnostics(`src/added${number}.ts`, (found) => found.length > 0);
    });
    await sleep(300);
    return wall;
  }

  try {
    await edit(1);
    const [edits, memory, completions, additions] = [[], [], [], []];
    while (edits.length < EDITS) {
      edits.push(await edit(edits.length + 2));
      if (edits.length % (EDITS / 4) === 0) memory.push(megabytesOf(editor.pid).toFixed(0));
    }
    while (completions.length < 30) completions.push(await complete(completions.length));
    while (additions.length < 5) additions.push(await addFile(additions.length));
    return [
      ["Editor, from an edit to its diagnostics", `${median(edits).toFixed(0)} ms`],
      ["The same, for a new file", `${median(additions).toFixed(0)} ms`],
      ["Editor, a completion after an edit", `${median(completions).toFixed(0)} ms`],
      [`Editor, memory after each ${EDITS / 4} edits`, `${memory.join(", ")} MB`],
    ];
  } finally {
    await editor.close();
    fs.rmSync(folder, { recursive: true });
  }
}
