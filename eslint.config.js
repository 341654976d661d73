import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const SOURCE = ["generator", "runtime", "templates"];

/** What each folder may import of the source, as docs/architecture.md has it. The rest of generator/ may import all. */
const LAYERS = {
  "generator/model": ["runtime/values/table.ts"],
  "generator/files": ["generator/model"],
  "generator/read": ["generator/model", "generator/files"],
  "generator/sql": ["generator/model"],
  "generator/schema": ["generator/model", "generator/files", "generator/sql"],
  "generator/plan": ["generator/model", "runtime/naming", "runtime/values/table.ts", "runtime/values/type-ids.ts"],
  templates: ["generator/model"],
  runtime: [],
};

const zones = Object.entries(LAYERS).flatMap(([layer, allowed]) =>
  SOURCE.map((top) => ({
    target: layer,
    from: top,
    except: [layer, ...allowed].filter((path) => path.startsWith(top)).map((path) => `.${path.slice(top.length)}`),
    message: "See the layers in docs/architecture.md.",
  })),
);

const refusing = (regex, message) => ({ "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] });

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: SOURCE.map((folder) => `${folder}/**/*.ts`),
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones }],
      ...refusing("^(ts-morph|typescript)$", "Only generator/read knows the compiler."),
    },
  },
  { files: ["generator/read/**/*.ts"], rules: { "no-restricted-imports": "off" } },
  { files: ["runtime/**/*.ts"], rules: refusing("^(?!\\.|node:|pg$)", "The runtime depends on pg alone.") },
);
