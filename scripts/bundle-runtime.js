// Makes the files that the `runtime` key writes into a project. The code is JavaScript in an unchecked .ts file, and
// gets its types from declarations, so that neither depends on the project's compiler options.
import { buildSync } from "esbuild";
import ts from "typescript";
import { DeclarationBundle, docOf } from "./bundle-declarations.js";
import { compile, root } from "./compile.js";

const ENTRIES = ["index", "generated"];

/** The statements of each file by its name, and the names of the values that `sqlmap` exports. */
export function bundleRuntime(compiled = compile(ENTRIES.map((entry) => `runtime/${entry}.ts`))) {
  const declarations = new DeclarationBundle(compiled);
  const exported = ENTRIES.map((entry) => [...declarations.exportsOf(`runtime/${entry}.d.ts`)]);
  const values = exported.map((symbols) => symbols.filter(isValue).map(([name]) => name));
  return {
    files: {
      ...Object.fromEntries(ENTRIES.map((entry, index) => [entry, entryPoint(exported[index])])),
      code: code(values),
      types: declarations.statements(),
    },
    values: values[0],
  };
}

const isValue = ([, { nodes, isTypeOnly }]) =>
  !isTypeOnly && nodes.some((node) => !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node));

function entryPoint(symbols) {
  const types = symbols
    .filter((symbol) => !isValue(symbol))
    .map(([name, symbol]) => (name === symbol.name ? name : `${symbol.name} as ${name}`));
  return [
    'import * as code from "./code.js";',
    'import type * as types from "./types.js";',
    `export type {\n  ${types.join(",\n  ")},\n} from "./types.js";`,
    ...symbols.filter(isValue).flatMap(([name, { name: declared, nodes }]) => {
      const value = `${docOf(nodes[0])}export const ${name}: typeof types.${declared} = code.${name}$;`;
      const type = nodes.find((node) => !ts.isFunctionDeclaration(node) && !ts.isVariableStatement(node));
      if (!type) return [value];
      const list = (print) => (type.typeParameters ? `<${type.typeParameters.map(print).join(", ")}>` : "");
      const parameters = list((parameter) => parameter.getText());
      return [value, `export type ${name}${parameters} = types.${declared}${list(({ name }) => name.text)};`];
    }),
  ];
}

function code(values) {
  const contents = ENTRIES.map((entry, index) => `export { ${values[index]} } from "./runtime/${entry}.ts";`);
  const { outputFiles } = buildSync({
    stdin: { contents: contents.join("\n"), resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "es2022",
    packages: "external",
    write: false,
  });
  const { statements } = ts.createSourceFile("code.js", outputFiles[0].text, ts.ScriptTarget.Latest, true);
  return statements.flatMap((node) => {
    // An annotation keeps the compiler from working out declarations for the JavaScript.
    if (ts.isExportDeclaration(node))
      return node.exportClause.elements.map(
        ({ name, propertyName = name }) => `export const ${name.text}$: unknown = ${propertyName.text};`,
      );
    const name = node.importClause?.name?.text;
    if (!name) return [node.getText()];
    // Without esModuleInterop, a CommonJS package has no default export.
    return [
      `import * as ${name}Module from ${node.moduleSpecifier.getText()};`,
      `const ${name} = /* @__PURE__ */ (() => ${name}Module.default ?? ${name}Module)();`,
    ];
  });
}
