import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { decodeText, readText } from "../../generator/files/text.js";
import { diagnosticOf, project } from "./support.js";

const text = "select 'größe', '😀', '一';\nselect 2;\n";
const littleEndian = (content) => Buffer.from(content, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
  ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
  ["UTF-16LE", littleEndian(`\uFEFF${text}`)],
  ["UTF-16BE", littleEndian(`\uFEFF${text}`).swap16()],
  ["UTF-16LE without a mark", littleEndian(text)],
  ["UTF-16BE without a mark", littleEndian(text).swap16()],
])("%s reads as the clean file does", (_, bytes) => {
  expect(decodeText(bytes)).toBe(text);
});

test.each(["", "a", "a\0b", "const nul = '\0'; // \uFFFD"])("%j stays as it is", (content) => {
  expect(decodeText(Buffer.from(content))).toBe(content);
});

test.each([
  ["is not valid UTF-8 on line 2", Buffer.from("-- a\r\nselect 'größe'\n", "latin1")],
  ["is not valid UTF-8 on line 2", Buffer.from("SET client_encoding = 'UTF8';\n'ö'", "latin1")],
  ["is not valid UTF-16 on line 3", littleEndian("\uFEFFa\r\nb\r\n\uD800c")],
  ["is saved as UTF-32", Buffer.from("fffe000061000000", "hex")],
])("a file that %s is refused", async (fault, bytes) => {
  const { code, message } = await diagnosticOf(() => decodeText(bytes, "q.sql"));
  expect([code, message]).toEqual(["SM5030", `q.sql ${fault}.`]);
});

test.each([
  ["LATIN1", "\xf6", "ö"],
  ["LATIN9", "\xa4", "€"],
  ["WIN1252", "\x80", "€"],
  ["WIN1251", "\xe6", "ж"],
  ["SJIS", "\x82\xa0", "あ"],
])("a dump in %s is read as it declares", (name, bytes, character) => {
  const header = `--\nSET client_encoding = '${name}';\n`;
  expect(decodeText(Buffer.from(header + bytes, "latin1"))).toBe(header + character);
});

test("a file over the limit is refused", async () => {
  const file = path.join(project({ "dump.sql": "" }).root, "dump.sql");
  fs.truncateSync(file, 257 * 2 ** 20);
  expect((await diagnosticOf(() => readText(file))).code).toBe("SM5031");
});
