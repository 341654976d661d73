import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { expect, test } from "vitest";

const require = createRequire(import.meta.url);
const [contributed] = require("../../editors/vscode/package.json").contributes.grammars;
const GRAMMARS = {
  "source.ts": require("tm-grammars/grammars/typescript.json"),
  "source.tsx": require("tm-grammars/grammars/tsx.json"),
  [contributed.scopeName]: require(`../../editors/vscode/${contributed.path}`),
};
await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

/** Gives a function from a text to the tokens of each of its lines. */
async function tokenizer(scope, isInjected) {
  const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (name) => structuredClone(GRAMMARS[name]),
    getInjections: (name) => (isInjected && contributed.injectTo.includes(name) ? [contributed.scopeName] : []),
  }).loadGrammar(scope);
  return (text) => {
    let state = textmate.INITIAL;
    return text.split("\n").map((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens.map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex), scopes }));
    });
  };
}

const [injected, plain] = [await tokenizer("source.ts", true), await tokenizer("source.ts", false)];
const dao = (comment) => `interface Dao {\n  /** ${comment}*/\n  list(a: "b"): Promise<number[]>;\n}\nconst c = 'd';`;
const coloured = (lines) =>
  lines
    .flat()
    .filter(({ scopes }) => scopes.at(-1).endsWith(".sql"))
    .map(({ text, scopes }) => `${text} ${scopes.at(-1).split(".").slice(0, 2).join(".")}`);

test("the SQL of a tag is coloured, and the stars of its margin are not", () => {
  const sql = "SELECT count(*), m.order, a$b$1::int\n   * from {{t}} {@link W} :a.b 1.5 -- it's\n   * $q$ $$ $q$ null ";
  expect(coloured(injected(dao(`Select from here.\n   * @SqlQuery ${sql}`)))).toEqual([
    ...["SELECT keyword.other", "count support.function", "* keyword.operator", ":: keyword.operator"],
    ...["int support.type", "from keyword.other", "{{t}} constant.other", "{@link W} constant.other"],
    ...[":a.b variable.parameter", "1.5 constant.numeric", "-- it's comment.line"],
    ...["$q$ string.quoted", " $$  string.quoted", "$q$ string.quoted", "null constant.language"],
  ]);
});

test.for(["SqlQuery", "SqlUpdate", "SqlBatch"])("@%s is coloured in TSX too", async (tag) => {
  const tsx = await tokenizer("source.tsx", true);
  expect(coloured(tsx(dao(`@${tag} delete `)))).toEqual(["delete keyword.other"]);
});

const UNCLOSED = ["", "'a", "E'a\\", '"a', "$$a", "$q$ a $$", "-- a", "/* a", "/", "1 *", "{@link A", "{{a", "(a::"];

test.for(UNCLOSED)("SQL that ends in %j leaves the code after the comment as TypeScript has it", (open) => {
  for (const space of ["", " ", "\n   ", "\n   * b\n   *"]) {
    const text = dao(`@SqlQuery select ${open}${space}`);
    expect(coloured(injected(text))[0]).toBe("select keyword.other");
    expect(injected(text).slice(-3)).toEqual(plain(text).slice(-3));
  }
});

test.for(UNCLOSED)("SQL that ends in %j stops at the next tag", (open) => {
  const text = (sql) => dao(`@SqlQuery select ${sql}\n   * @deprecated select another\n   `);
  expect(injected(text(open)).slice(2)).toEqual(plain(text("1")).slice(2));
});

test.for([
  dao('@SqlQuery({ file: "./from.sql" }) '),
  dao('@SqlQuery ("select 1") '),
  dao("Use `@SqlQuery` to select. "),
  dao("@SqlQueryish select "),
  "// @SqlQuery select\n/* @SqlQuery select */\nconst a = '/** @SqlQuery select */';",
])("%j has no SQL to colour", (text) => {
  expect(injected(text)).toEqual(plain(text));
});
