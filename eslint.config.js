import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import { SOURCE, zones } from "./scripts/layers.js";
import { noImportCycle } from "./scripts/no-import-cycle.js";

const refusing = (regex, message) => ({ "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] });

export default defineConfig(
  { ignores: ["dist", "editors/vscode/dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: SOURCE.map((folder) => `${folder}/**/*.ts`),
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { "import-x": importX, local: { rules: { "no-import-cycle": noImportCycle } } },
    settings: {
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      "local/no-import-cycle": "error",
      "import-x/no-restricted-paths": ["error", { zones }],
      ...refusing("^(ts-morph|typescript)$", "Only generator/read knows the compiler."),
    },
  },
  { files: ["generator/read/**/*.ts"], rules: { "no-restricted-imports": "off" } },
  { files: ["runtime/**/*.ts"], rules: refusing("^(?!\\.|node:|pg$)", "The runtime depends on pg alone.") },
);
