import path from "node:path";
import { ts } from "ts-morph";
import { shownPath } from "../files/paths.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { runtimeFileIn } from "../model/runtime-copy.js";
import { locationOf } from "./syntax.js";

/** Warns of each place where a file loads the package, although the project has a copy of the runtime in `folder`. */
export function packageImports(file: string, text: string, folder: string, values: readonly string[]): Diagnostic[] {
  if (!/["']sqlmap["']/.test(text)) return [];
  const found: Diagnostic[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteral(node) && node.text === "sqlmap" && loadsValues(node.parent, values)) {
      found.push({
        code: "SM6031",
        severity: "warning",
        location: locationOf(node),
        message:
          "This loads the package, but generated code uses the project's own copy of the runtime. Production would " +
          "need sqlmap installed, `configure` would not reach the DAOs, and `instanceof` would not match their errors.",
        remedy: `Import from ${shownPath(runtimeFileIn(folder, "index"))} instead.`,
      });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path.resolve(file), text, ts.ScriptTarget.Latest, true));
  return found;
}

function loadsValues(node: ts.Node, values: readonly string[]): boolean {
  const hasValue = (names: ts.NamedImportBindings | ts.NamedExportBindings | undefined): boolean =>
    !names ||
    !("elements" in names) ||
    names.elements.some((one) => !one.isTypeOnly && values.includes((one.propertyName ?? one.name).text));
  if (ts.isImportDeclaration(node))
    return node.importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword && hasValue(node.importClause?.namedBindings);
  if (ts.isExportDeclaration(node)) return !node.isTypeOnly && hasValue(node.exportClause);
  if (ts.isExternalModuleReference(node)) return !node.parent.isTypeOnly;
  return ts.isCallExpression(node) && ["import", "require"].includes(node.expression.getText());
}
