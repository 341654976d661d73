import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { openEditor } from "../../test/editor/client.js";
import { median, timed } from "../measure.js";
import { createProject, declarations, SQLMAP } from "./generation.js";

const EDITS = 2000;

/** Loaded into the server, which then collects its garbage on a signal and writes down what is left. */
const reporter = (file) => `process.on("SIGUSR2", () => {
  gc();
  require("node:fs").writeFileSync(${JSON.stringify(file)}, JSON.stringify(process.memoryUsage()));
});`;

export async function editing() {
  const folder = createProject(200);
  const [hook, usage] = [`${folder}/reporter.cjs`, `${folder}/node_modules/usage.json`];
  fs.writeFileSync(hook, reporter(usage));
  const editor = await openEditor(folder, ["--expose-gc", "--require", hook, SQLMAP]);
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

  async function memoryUsage() {
    process.kill(editor.pid, "SIGUSR2");
    await sleep(1500);
    return JSON.parse(fs.readFileSync(usage, "utf8"));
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
      if (edits.length % (EDITS / 4) === 0) memory.push(await memoryUsage());
    }
    while (completions.length < 30) completions.push(await complete(completions.length));
    while (additions.length < 5) additions.push(await addFile(additions.length));
    const megabytes = (kind) => `${memory.map((usage) => (usage[kind] / 2 ** 20).toFixed(0)).join(", ")} MB`;
    return [
      ["Editor, from an edit to its diagnostics", `${median(edits).toFixed(0)} ms`],
      ["The same, for a new file", `${median(additions).toFixed(0)} ms`],
      ["Editor, a completion after an edit", `${median(completions).toFixed(0)} ms`],
      [`Editor, memory after each ${EDITS / 4} edits`, `Heap ${megabytes("heapUsed")}; resident ${megabytes("rss")}`],
    ];
  } finally {
    await editor.close();
    fs.rmSync(folder, { recursive: true });
  }
}
