import path from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

export async function bundleSize() {
  const { outputFiles } = await build({
    entryPoints: [path.join(import.meta.dirname, "../src/music.sqlmap.ts")],
    bundle: true,
    minify: true,
    write: false,
    platform: "node",
    format: "esm",
    external: ["pg"],
  });
  const kilobytes = gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000;
  return [
    [
      "A bundled DAO that only queries",
      `${kilobytes.toFixed(1)} KB minified and gzipped, with its runtime and without pg`,
    ],
  ];
}
