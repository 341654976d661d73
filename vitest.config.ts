import path from "node:path";
import { transform } from "esbuild";
import { defineConfig } from "vitest/config";

const source = (file) => path.join(import.meta.dirname, file);

// Vite's own transform leaves standard decorators in place, and Node cannot run them.
const lowerDecorators = {
  name: "lower-decorators",
  enforce: "pre",
  transform: (code, file) =>
    file.endsWith(".ts") && !file.endsWith(".test.ts") && /^\s*@\w/m.test(code)
      ? transform(code, { loader: "ts", target: "es2022", sourcefile: file, sourcemap: true })
      : null,
};

export default defineConfig({
  plugins: [lowerDecorators],
  resolve: {
    alias: [
      { find: /^sqlmap$/, replacement: source("runtime/index.ts") },
      { find: /^sqlmap\/runtime$/, replacement: source("runtime/generated.ts") },
      { find: /^sqlmap\/config$/, replacement: source("generator/config/define.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/server.ts"],
    // The default leaves a core idle, and these tests often wait for a server.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
