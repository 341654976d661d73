import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect } from "vitest";
import { DeclarationReader } from "../../generator/read/reader.js";

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

export const compilerOptions = {
  strict: true,
  target: "es2022",
  lib: ["es2022"],
  module: "nodenext",
  types: [],
  paths: { sqlmap: [path.resolve(import.meta.dirname, "../../runtime/annotations.ts")], "@/*": ["./*"] },
};

/** Writes the files to a folder of their own, and opens a reader on it. */
export function project(files, { codecs = [], ...settings } = {}) {
  const root = realpathSync(mkdtempSync(path.join(os.tmpdir(), "sqlmap-read-")));
  folders.push(root);
  const at = (name) => path.join(root, name);
  const write = (name, text) => {
    mkdirSync(path.dirname(at(name)), { recursive: true });
    writeFileSync(at(name), text);
  };
  const defaults = { "tsconfig.json": JSON.stringify({ compilerOptions }), "package.json": '{ "type": "module" }' };
  for (const [name, text] of Object.entries({ ...defaults, ...files })) if (text !== null) write(name, text);
  const reader = new DeclarationReader({ root, tsconfig: at("tsconfig.json"), codecs: codecs.map(at), ...settings });
  const read = (name) => reader.read(at(name));
  /** The module of a file that must have no diagnostics. */
  const module = (name) => {
    expect(reader.candidates()).toContain(at(name));
    const reading = read(name);
    expect(reading.diagnostics).toEqual([]);
    return reading.module;
  };
  const statements = (name) =>
    Object.fromEntries(module(name).daos.flatMap((dao) => dao.statements.map((one) => [one.name, one])));
  const problems = (name) => read(name).diagnostics.map(brief);
  return { root, at, write, reader, read, module, statements, problems };
}

export function textAt({ file, start, end }) {
  return readFileSync(file, "utf8").slice(start, end);
}

/** The code, and the text that the diagnostic points at. */
export function brief({ code, location }) {
  return location ? `${code} ${textAt(location)}` : code;
}

/** A model in one line. Entities below the top are only named. */
export function show(use, top = true) {
  const { type } = use;
  const inner = (part) => show(part, false);
  const shown = {
    literals: () => type.values.map((value) => JSON.stringify(value)).join("|"),
    bytes: () => (type.isBuffer ? "buffer" : "bytes"),
    tuple: () => `[${type.elements.map(inner).join(", ")}]`,
    map: () => `map<${inner(type.key)}, ${inner(type.value)}>`,
    record: () => `record<${inner(type.value)}>`,
    mixed: () => `mixed<${type.members.map(inner).join(", ")}>`,
    codec: () => `codec<${[type.codec.localName, ...type.codec.members].join(".")}>`,
    union: () => `union<${type.discriminant}: ${type.variants.map(({ values }) => values.join("|")).join(", ")}>`,
    entity: () =>
      top || !type.name
        ? `{ ${type.properties.map((one) => `${one.name}: ${inner(one.use)}`).join(", ")} }`
        : type.name,
  };
  const core =
    shown[type.kind]?.() ??
    (type.element ? `${type.kind}<${inner(type.element)}>` : `${type.branded ? "branded " : ""}${type.kind}`);
  return type.kind === "unknown" ? core : `${core}${use.allowsNull ? "|null" : ""}${use.allowsUndefined ? "?" : ""}`;
}

/**
 * One project for a table of cases, since starting the compiler is what costs. Each case is a module that declares a
 * type `T`; the result gives its model by the case's name.
 */
export function typeCases(cases, files = {}, settings = {}) {
  const names = Object.keys(cases);
  const fileOf = (name) => `case${names.indexOf(name)}.ts`;
  const dao = "export interface Dao { /** @SqlUpdate select */ run(value: T): Promise<void> }";
  const opened = project(
    { ...files, ...Object.fromEntries(names.map((name) => [fileOf(name), `${cases[name]}\n${dao}`])) },
    settings,
  );
  return {
    ...opened,
    use: (name) => opened.statements(fileOf(name)).run.parameters[0].use,
    problems: (name) => opened.problems(fileOf(name)),
  };
}
