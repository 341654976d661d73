// Joins declaration files into the statements of one module, with only what their entry points lead to.
import path from "node:path";
import ts from "typescript";

const nameOf = (node) => (ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node).name?.text;
const leftmost = (name) => (ts.isIdentifier(name) ? name : leftmost(name.left ?? name.expression));
export const docOf = (node) => (node.jsDoc ? `${node.jsDoc.at(-1).getText()}\n` : "");

export class DeclarationBundle {
  #files;
  #parsed = new Map();
  /** Each declared thing, as `{ name, nodes }`, by its file and its name there. */
  #symbols = new Map();
  #imports = [];

  constructor(files) {
    this.#files = files;
  }

  /** What a file exports, by name. The first to ask for a name keeps it, so ask for the entry points first. */
  exportsOf(file) {
    const names = this.#parse(file).statements.flatMap((node) => node.exportClause?.elements ?? []);
    return new Map(
      names.map((element) => [
        element.name.text,
        { ...this.#resolve(file, element.name.text), isTypeOnly: ts.isTypeOnlyExportDeclaration(element) },
      ]),
    );
  }

  /** Everything is exported as a type, so that no editor offers to import a value that is only declared. */
  statements() {
    const declarations = [];
    for (const { nodes } of this.#symbols.values()) declarations.push(...nodes.map((node) => this.#print(node)));
    const augmentations = [...this.#parsed.values()]
      .flatMap(({ statements }) =>
        statements.filter((node) => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)),
      )
      .map((node) => docOf(node) + node.getText());
    const names = [...this.#symbols.values()].filter(({ nodes }) => nodes.length > 0).map(({ name }) => name);
    return [...this.#imports, ...declarations, ...augmentations, `export type {\n  ${names.join(",\n  ")},\n};`];
  }

  #parse(file) {
    if (!this.#parsed.has(file))
      this.#parsed.set(file, ts.createSourceFile(file, this.#files.get(file), ts.ScriptTarget.Latest, true));
    return this.#parsed.get(file);
  }

  /** Nothing for a global or a type parameter. */
  #resolve(file, name) {
    const { statements } = this.#parse(file);
    const nodes = statements.filter((node) => nameOf(node) === name);
    if (nodes.length > 0) return this.#symbol(file, name, nodes);
    for (const { importClause, exportClause, moduleSpecifier } of statements) {
      const elements = (importClause?.namedBindings ?? exportClause)?.elements ?? [];
      if (importClause && (importClause.name ?? importClause.namedBindings.name)?.text === name)
        throw new Error(`${file}: only named imports can be bundled.`);
      const element = moduleSpecifier && elements.find((element) => element.name.text === name);
      if (element) return this.#imported(file, moduleSpecifier.text, (element.propertyName ?? element.name).text);
    }
    return undefined;
  }

  #imported(file, specifier, name) {
    if (specifier.startsWith("."))
      return this.#resolve(path.posix.join(file, "..", specifier).replace(/\.js$/, ".d.ts"), name);
    const isNew = !this.#symbols.has(`${specifier} ${name}`);
    const symbol = this.#symbol(specifier, name, []);
    if (isNew) this.#imports.push(`import type { ${name} as ${symbol.name} } from "${specifier}";`);
    return symbol;
  }

  #symbol(file, wanted, nodes) {
    const key = `${file} ${wanted}`;
    if (!this.#symbols.has(key)) {
      const taken = new Set([...this.#symbols.values()].map(({ name }) => name));
      let name = wanted;
      for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
      this.#symbols.set(key, { name, nodes });
    }
    return this.#symbols.get(key);
  }

  #print(statement) {
    const { fileName, text } = statement.getSourceFile();
    let [printed, position] = ["", statement.getStart()];
    const replace = (start, end, symbol) => {
      if (!symbol) return;
      printed += text.slice(position, start) + symbol.name;
      position = end;
    };
    const visit = (node) => {
      const isTop = node === statement || (node.parent.parent === statement && ts.isVariableDeclaration(node));
      const refers = ts.isExpressionWithTypeArguments(node) || ts.isComputedPropertyName(node);
      const name = isTop ? node.name : refers ? node.expression : (node.typeName ?? node.exprName);
      if (name) replace(leftmost(name).getStart(), leftmost(name).end, this.#resolve(fileName, leftmost(name).text));
      if (ts.isImportTypeNode(node)) {
        const start = node.getStart() + (node.isTypeOf ? "typeof ".length : 0);
        const first = leftmost(node.qualifier);
        replace(start, first.end, this.#imported(fileName, node.argument.literal.text, first.text));
      }
      ts.forEachChild(node, visit);
    };
    visit(statement);
    return docOf(statement) + (printed + text.slice(position, statement.end)).replace(/^export /, "");
  }
}
