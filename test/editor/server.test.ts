import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { dao, Folder, SCHEMA, TSCONFIG } from "../cli/support.js";
import { openEditor } from "./client.js";

const member = (name, schema) => ({
  [`${name}/package.json`]: { type: "module" },
  [`${name}/tsconfig.json`]: TSCONFIG,
  [`${name}/schema.sql`]: schema,
});
const dir = new Folder().write({
  ...member("films", SCHEMA),
  "films/src/movies.ts": dao(),
  "films/src/filed.ts": dao().replace(" select id from movie", '({ file: "./ids.sql" })'),
  "films/src/ids.sql": "select id from movie",
  "films/src/text.ts": 'export const IDS = "select id from movie";',
  "films/src/shared.ts": `import { IDS } from "./text.js";\n${dao().replace(" select id from movie", "(IDS)")}`,
  ...member("songs", "create table song (id integer primary key, track_no integer not null);"),
  "songs/src/songs.ts": dao("select id from song"),
});
const before = dir.snapshot();
const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const some = (diagnostics) => diagnostics.length > 0;
const none = (diagnostics) => diagnostics.length === 0;

let editor;
beforeAll(async () => void (editor = await openEditor(dir.path)));
afterAll(() => dir.remove());

test("a mistake in unsaved text is marked where it stands, also after an emoji and with CRLF", async () => {
  const text = dao("select '🎬' || ¦nme from movie", "string").replaceAll("\n", "\r\n");
  const { position } = editor.type("films/src/movies.ts", text);
  const [found] = await editor.diagnostics("films/src/movies.ts", some);
  expect(found).toMatchObject({ source: "sqlmap", severity: 1, range: { start: position } });
  expect(found.message).toMatch(/^column "nme" does not exist/);
  editor.discard("films/src/movies.ts");
  await editor.diagnostics("films/src/movies.ts", none);
});

test("the start shows its progress", async () => {
  await vi.waitFor(() => expect(editor.progress.at(-1)).toEqual({ kind: "end" }));
  expect(editor.progress).toContainEqual({ kind: "report", message: "Loading the project" });
});

test.for([
  ["films/src/ids.sql", "\uFEFFselect ¦idd from movie"],
  ["films/src/text.ts", 'export const IDS = "select ¦idd from movie";'],
])("unsaved SQL in %s is checked", async ([name, text]) => {
  const { position } = editor.type(name, text);
  expect((await editor.diagnostics(name, some))[0].range.start).toEqual(position);
  editor.type(name, text.replace("idd", "id"));
  await editor.diagnostics(name, none);
});

test("a quick fix is for the text as it is now", async () => {
  editor.type("films/src/movies.ts", dao().replace("SqlQuery", "SqlQuary"));
  const { textDocument, position } = editor.type(
    "films/src/movies.ts",
    `\n\n${dao().replace("@SqlQuery", "¦@SqlQuary")}`,
  );
  const range = { start: position, end: position };
  const [action] = await editor.request("codeAction", { textDocument, range, context: { diagnostics: [] } });
  expect(action.edit.changes[textDocument.uri]).toMatchObject([
    { range: { start: { line: 3 } }, newText: expect.stringContaining("SqlQuery") },
  ]);
});

test("half-typed input never ends the server", async () => {
  const whole = dao("select m.id, 'x' from movie m where id = :id");
  for (let length = 0; length < whole.length; length += 3) {
    const { textDocument, position } = editor.type("films/src/movies.ts", `${whole.slice(0, length)}¦`);
    await editor.request("codeAction", {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: [] },
    });
  }
  editor.type("films/src/movies.ts", dao());
  await editor.diagnostics("films/src/movies.ts", none);
  expect(editor.logs).toEqual([]);
});

test("each project has its own schema, and nothing is written", async () => {
  editor.type("songs/src/songs.ts", dao("select id from movie"));
  expect((await editor.diagnostics("songs/src/songs.ts", some))[0].message).toContain('"movie"');
  expect(dir.snapshot()).toEqual(before);
});

test("it follows the schema and the config", async () => {
  dir.write({ "songs/schema.sql": "create table movie (id integer);" });
  await editor.diagnostics("songs/src/songs.ts", (found) => codes(found).join() === "SM4003");
  const broken = "select 1;\ncreate table movie (id nonsense);";
  editor.type("songs/schema.sql", `-- unsaved\n${broken}`);
  dir.write({ "songs/schema.sql": broken });
  expect((await editor.diagnostics("songs/schema.sql", some))[0].range.start).toEqual({ line: 2, character: 23 });
  dir.write({ "songs/sqlmap.config.ts": 'console.log("Loading"); export default { shema: "x" };' });
  expect(codes(await editor.diagnostics("songs/sqlmap.config.ts", some))).toEqual(["SM6004"]);
});

test("it ends when it is told to", async () => {
  expect(await editor.close()).toBe(0);
});
