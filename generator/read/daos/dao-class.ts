import { ts } from "ts-morph";
import type { DaoClass, TransactionMethod } from "../../model/declarations.js";
import type { Findings } from "../findings.js";
import { outerDaoJoinsTransaction, privateConstructor, transactionWithoutPromise } from "../problems/daos.js";
import { contains, describe, hasModifier, locationOf, nameNodeOf } from "../syntax.js";
import { isAnything, libName, membersOf } from "../types/compiler.js";
import { ancestralDeclarationsOf } from "../types/lineage.js";
import type { Member } from "./members.js";

export function readDaoClass(
  checker: ts.TypeChecker,
  symbol: ts.Symbol,
  members: readonly Member[],
  findings: Findings,
): DaoClass {
  const signatures = checker.getTypeOfSymbol(symbol).getConstructSignatures();
  const closed = signatures.find(
    ({ declaration }) => declaration && hasModifier(declaration, ts.ModifierFlags.Private),
  );
  if (closed)
    findings.diagnostics.push(
      privateConstructor(locationOf(closed.declaration!.getFirstToken()!), describe(symbol.valueDeclaration!)),
    );
  const classes = ancestralDeclarationsOf(checker, checker.getDeclaredTypeOfSymbol(symbol)).filter(ts.isClassLike);
  const transactions = members.flatMap((member) => readTransaction(checker, member, findings));
  const needsOwnThis = classes.some((node) => node.members.some(holdsOnToThis));
  const wantsProxy = needsOwnThis && transactions.length > 0;
  const obstacles = wantsProxy ? classes.flatMap(privateNamesUsedOnOthers) : [];
  for (const name of obstacles)
    findings.diagnostics.push(
      outerDaoJoinsTransaction(locationOf(name), describe(symbol.valueDeclaration!), name.text),
    );
  return {
    constructorArguments: argumentsNeeded(checker, signatures),
    transactions,
    needsOwnThis,
    ...(wantsProxy && obstacles.length === 0 && { outerProxy: true }),
  };
}

function argumentsNeeded(
  checker: ts.TypeChecker,
  signatures: readonly ts.Signature[],
): DaoClass["constructorArguments"] {
  if (signatures.every(({ parameters }) => parameters.length === 0)) return "none";
  const isRequired = ({ valueDeclaration: node }: ts.Symbol): boolean =>
    node === undefined || !ts.isParameter(node) || !(node.dotDotDotToken || checker.isOptionalParameter(node));
  return signatures.every(({ parameters }) => parameters.some(isRequired)) ? "required" : "optional";
}

function readTransaction(
  checker: ts.TypeChecker,
  { symbol, annotations, declarations }: Member,
  findings: Findings,
): TransactionMethod[] {
  if (!annotations.Transaction) return [];
  const method = declarations[0]!;
  // An async method is known to fit, without the cost of inferring its type from its body.
  const isAsync =
    ts.isMethodDeclaration(method) && hasModifier(method, ts.ModifierFlags.Async) && !method.asteriskToken;
  const results = isAsync
    ? []
    : checker
        .getTypeOfSymbol(symbol)
        .getCallSignatures()
        .map((signature) => signature.getReturnType());
  const stray = results.find(
    (type) => !membersOf(type).every((member) => isAnything(member) || libName(member.symbol) === "Promise"),
  );
  if (!stray) return [{ name: symbol.name, options: annotations.Transaction.value }];
  findings.diagnostics.push(
    transactionWithoutPromise(annotations.Transaction.location, describe(method), checker.typeToString(stray)),
  );
  return [];
}

function holdsOnToThis(member: ts.ClassElement): boolean {
  if (hasModifier(member, ts.ModifierFlags.Static)) return false;
  const name = nameNodeOf(member);
  if ((name && ts.isPrivateIdentifier(name)) || hasModifier(member, ts.ModifierFlags.Accessor)) return true;
  if (!ts.isPropertyDeclaration(member) && !ts.isConstructorDeclaration(member)) return false;
  // `this` is kept if a function closes over it, or if it is handed on, as to `bind`.
  const isKept = (node: ts.Node): boolean =>
    (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) &&
    (ts.findAncestor(node, ts.isArrowFunction) !== undefined ||
      (node.kind === ts.SyntaxKind.ThisKeyword && !ts.isPropertyAccessExpression(node.parent)));
  return contains(member, isKept);
}

/** The instance's `#names` in `other.#name` and `#name in other`. A proxy has none of them. */
function privateNamesUsedOnOthers(owner: ts.ClassLikeDeclaration): ts.PrivateIdentifier[] {
  const names = owner.members
    .filter((member) => !hasModifier(member, ts.ModifierFlags.Static))
    .flatMap(({ name }) => (name && ts.isPrivateIdentifier(name) ? [name.text] : []));
  const found: ts.PrivateIdentifier[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isPrivateIdentifier(node) && names.includes(node.text)) {
      const { parent } = node;
      const object = ts.isPropertyAccessExpression(parent)
        ? parent.expression
        : ts.isBinaryExpression(parent)
          ? parent.right
          : undefined;
      if (object && object.kind !== ts.SyntaxKind.ThisKeyword) found.push(node);
    }
    ts.forEachChild(node, visit);
  };
  visit(owner);
  return found;
}
