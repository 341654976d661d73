/**
 * Comments that follow the header, so that linters neither report nor rewrite the file. The compiler still checks it.
 * ESLint reports a directive that suppresses nothing, and `--fix` removes it, so a rule that always fails is turned on.
 * Biome 2.4 sorts imports unless that action is named.
 */
export const DIRECTIVES = [
  "/* eslint-disable */",
  '/* eslint max-lines: ["error", 2] -- so that the line above is never unused */',
  "// biome-ignore-all lint: generated",
  "// biome-ignore-all assist assist/source/organizeImports: generated",
  "// biome-ignore-all format: generated",
];
