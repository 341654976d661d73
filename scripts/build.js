// Builds dist/, or the folder that is given: ES modules, and in cjs/ what `require` needs where Node's own is not used.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { bundleRuntime } from "./bundle-runtime.js";
import { compile, root } from "./compile.js";

const dist = path.resolve(process.argv[2] ?? path.join(root, "dist"));

/** Jest cannot require an ES module, so it gets a CommonJS copy of what applications import. */
const isCopied = (file) => file.startsWith("runtime/") || file === "generator/config/define.js";
/** The generator exists once. For `require`, these hand on its exports. */
const FORWARDED = {
  "generator/index.js": "generate",
  "generator/plugin/vite.js": "default",
  "generator/plugin/esbuild.js": "default",
};

/** The declaration files that the entry points lead to. */
function publicDeclarations(files) {
  const { exports } = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
  const found = new Set(Object.values(exports).flatMap((entry) => entry.import?.types.replace("./dist/", "") ?? []));
  for (const file of found) {
    if (!files.has(file)) throw new Error(`The package's types need ${file}, which has no source.`);
    for (const { fileName } of ts.preProcessFile(files.get(file)).importedFiles) {
      if (fileName.startsWith(".")) found.add(path.posix.join(file, "..", fileName).replace(/\.js$/, ".d.ts"));
    }
  }
  return found;
}

function toCommonJs(text) {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };
  return ts.transpileModule(text, { compilerOptions }).outputText;
}

function forwarder(file, name) {
  const target = path.posix.relative(path.posix.dirname(`cjs/${file}`), file);
  return `"use strict";\nObject.defineProperty(exports, "__esModule", { value: true });\nexports.${name} = require("${target}").${name};\n`;
}

function write(file, text) {
  fs.mkdirSync(path.dirname(path.join(dist, file)), { recursive: true });
  fs.writeFileSync(path.join(dist, file), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

const files = compile();
const declarations = publicDeclarations(files);
if (process.argv[2] === undefined) fs.rmSync(dist, { recursive: true, force: true });
for (const [file, text] of files) {
  if (file.endsWith(".js") || declarations.has(file)) write(file, text);
  if (declarations.has(file)) write(`cjs/${file}`, text);
  else if (file.endsWith(".js") && isCopied(file)) write(`cjs/${file}`, toCommonJs(text));
}
for (const [file, name] of Object.entries(FORWARDED)) write(`cjs/${file}`, forwarder(file, name));
write("cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
write("runtime/bundle.json", JSON.stringify(bundleRuntime(files)));
