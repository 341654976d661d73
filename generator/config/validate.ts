import * as v from "valibot";
import { NAMING_STRATEGIES } from "../../runtime/naming/strategies.js";
import { readText } from "../files/text.js";
import { CODE_PATTERN, type Diagnostic, DiagnosticError } from "../model/diagnostic.js";
import type { Location } from "../model/location.js";
import { wholeFile } from "../model/problem.js";
import type { Config } from "./define.js";
import { badValue, unknownKey, unknownNaming } from "./problems.js";

const text = v.pipe(v.string(), v.nonEmpty());
const texts = v.union([text, v.array(text)]);
const someTexts = v.union([text, v.pipe(v.array(text), v.nonEmpty())]);
const code = v.pipe(v.string(), v.regex(CODE_PATTERN));

// Messages say what is expected and never what was given, which may be a password.
const RULES: Record<keyof Config, [schema: v.GenericSchema, expected: string, example: string]> = {
  schema: [someTexts, "a path or glob, or a list of at least one", '"db/migrations"'],
  database: [v.string(), "a URL", '"postgres://localhost/app"'],
  tsconfig: [text, "a path", '"tsconfig.app.json"'],
  include: [someTexts, "a glob, or a list of at least one", '["src/**/*.ts"]'],
  naming: [text, "the name of a naming strategy", '"snake_case"'],
  namingStrategies: [
    v.record(v.string(), v.function()),
    "an object of functions",
    "{ upper: (name) => name.toUpperCase() }",
  ],
  codecs: [texts, "a list of paths", '["./src/codecs.ts"]'],
  timestampZone: [v.picklist(["utc", "local"]), '"utc" or "local"', '"local"'],
  searchPath: [someTexts, "a list of at least one schema name", '["app", "public"]'],
  extensions: [texts, "a list of extension names", '["citext"]'],
  placeholders: [v.record(v.string(), v.string()), "an object of strings", '{ schema: "app" }'],
  runtime: [text, "the path of a folder", '"src/db/sqlmap"'],
  tables: [v.pipe(text, v.regex(/(?<!\.d|\.sqlmap)\.[cm]?ts$/)), "the path of a .ts file", '"src/db/tables.ts"'],
  strict: [v.boolean(), "true or false", "true"],
  allowWarnings: [v.union([code, v.array(code)]), "a list of the codes of warnings", "['SM5006']"],
};

export function validateConfig(value: unknown, file: string): Config {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    const example = file.endsWith(".json")
      ? '{ "schema": "schema.sql" }'
      : 'export default defineConfig({ schema: "schema.sql" });';
    const name = file.endsWith(".json") ? "The config" : "The config's default export";
    throw new DiagnosticError([badValue(wholeFile(file), name, "an object", example)]);
  }
  const problems = [
    ...Object.entries(value).flatMap(([key, given]) => checkEntry(key, given, file)),
    ...checkNaming(value, file),
  ];
  if (problems.length > 0) throw new DiagnosticError(problems);
  return value;
}

function checkEntry(key: string, given: unknown, file: string): Diagnostic[] {
  if (!Object.hasOwn(RULES, key)) return [unknownKey(placeOfKey(key, file), key, Object.keys(RULES))];
  const [schema, expected, example] = RULES[key as keyof Config];
  if (given === undefined || v.is(schema, given)) return [];
  return [badValue(placeOfKey(key, file), `The config's ${key}`, expected, `${key}: ${example}`)];
}

function checkNaming({ naming, namingStrategies }: Config, file: string): Diagnostic[] {
  const names = Object.keys({ ...NAMING_STRATEGIES, ...namingStrategies });
  if (!v.is(text, naming) || names.includes(naming)) return [];
  return [unknownNaming(placeOfKey("naming", file), naming, names)];
}

/** The config is a value by now, so this is the first text that looks like the key. */
function placeOfKey(key: string, file: string): Location {
  const match = [...readText(file).matchAll(/(?<![\w$-])([\w$-]+)["']?\s*:/g)].find(([, name]) => name === key);
  return match ? { file, start: match.index, end: match.index + key.length } : wholeFile(file);
}
