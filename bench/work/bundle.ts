import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** The size of all that generated files import from the runtime, minified and gzipped, without pg. */
async function runtimeKilobytes(...files) {
  const resolveDir = path.join(import.meta.dirname, "../src");
  const importsOf = (file) =>
    /import \{([^}]*)\} from "sqlmap\/runtime"/.exec(fs.readFileSync(path.join(resolveDir, file), "utf8"))[1];
  const names = new Set(files.flatMap((file) => importsOf(file).match(/\w[\w ]*/g)));
  const { outputFiles } = await build({
    stdin: { contents: `export { ${[...names]} } from "sqlmap/runtime";`, loader: "ts", resolveDir },
    alias: { "sqlmap/runtime": path.join(resolveDir, "../../dist/runtime/generated.js") },
    bundle: true,
    minify: true,
    write: false,
    platform: "node",
    format: "esm",
    external: ["pg"],
  });
  return (gzipSync(outputFiles[0].contents, { level: 9 }).length / 1024).toFixed(1);
}

export async function bundleSize() {
  const files = ["music.sqlmap.ts", "sales.sqlmap.ts"];
  const [folding, dates, both] = await Promise.all([
    runtimeKilobytes(files[0]),
    runtimeKilobytes(files[1]),
    runtimeKilobytes(...files),
  ]);
  return [
    [
      "The runtime of a DAO that only queries",
      `${folding} KB with folding, ${dates} KB with Dates, ${both} KB with both`,
    ],
  ];
}
