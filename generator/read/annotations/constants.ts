import { ts } from "ts-morph";
import type { Location, SqlText } from "../../model/location.js";
import { didYouMean } from "../../model/suggest.js";
import { pathOf, resolvePath } from "../names/symbols.js";
import { notConstant, unknownName } from "../problems/annotations.js";
import { fail } from "../problems/problem.js";
import { inCode, locate, unwrap, type Expression } from "./expression.js";
import { concatenate, shared, unescaped, verbatim } from "./sql-text.js";

type Value =
  | { readonly kind: "string"; readonly value: SqlText }
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "array"; readonly value: readonly Constant[] }
  | { readonly kind: "object"; readonly value: ReadonlyMap<string, () => Constant> }
  | { readonly kind: "undefined" };

export type Constant = Value & { readonly location: Location };

/** Works out constant expressions from their syntax, so that each character of a string keeps its place. */
export class Evaluator {
  readonly #checker: ts.TypeChecker;
  readonly #subject: string;
  readonly #inProgress = new Set<ts.Node>();

  /** `subject` is how messages name the annotation. */
  constructor(checker: ts.TypeChecker, subject: string) {
    this.#checker = checker;
    this.#subject = subject;
  }

  evaluate(expression: Expression): Constant {
    const node = unwrap(expression.node);
    if (this.#inProgress.has(node)) this.#refuse(expression);
    this.#inProgress.add(node);
    const value = this.#valueOf({ ...expression, node }) ?? this.#refuse(expression);
    this.#inProgress.delete(node);
    return { ...value, location: locate(expression) };
  }

  /** The symbol of each step of `a.b.c`. */
  resolve(expression: Expression, path: readonly string[]): ts.Symbol[] {
    const symbols = resolvePath(this.#checker, path, expression.scope);
    if (symbols.length === path.length) return symbols;
    const owner = symbols.at(-1);
    const known = owner
      ? this.#checker.getTypeOfSymbol(owner).getProperties()
      : this.#checker
          .getSymbolsInScope(expression.scope, ts.SymbolFlags.Value | ts.SymbolFlags.Alias)
          .filter((symbol) => symbol.declarations?.[0]?.getSourceFile() === expression.scope.getSourceFile());
    const missing = path[symbols.length]!;
    const suggestion = didYouMean(
      missing,
      known.map(({ name }) => name).filter((name) => name !== missing),
    );
    return fail(unknownName(locate(expression), this.#subject, path.join("."), suggestion));
  }

  #valueOf(expression: Expression): Value | undefined {
    const { node } = expression;
    const part = (inner: ts.Expression): Constant => this.evaluate({ ...expression, node: inner });
    if (ts.isStringLiteralLike(node)) return { kind: "string", value: literalText(expression, node, false) };
    if (ts.isNumericLiteral(node)) return { kind: "number", value: Number(node.text) };
    if (node.kind === ts.SyntaxKind.TrueKeyword) return { kind: "boolean", value: true };
    if (node.kind === ts.SyntaxKind.FalseKeyword) return { kind: "boolean", value: false };
    if (ts.isIdentifier(node) && node.text === "undefined") return { kind: "undefined" };
    if (ts.isTemplateExpression(node)) return this.#template(expression, node, false);
    if (ts.isTaggedTemplateExpression(node) && node.tag.getText() === "String.raw") {
      return this.#template(expression, node.template, true);
    }
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
      const operand = part(node.operand);
      return operand.kind === "number" ? { kind: "number", value: -operand.value } : undefined;
    }
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
      return add(part(node.left), part(node.right));
    }
    if (ts.isArrayLiteralExpression(node))
      return { kind: "array", value: this.evaluateAll(node.elements.map((inner) => ({ ...expression, node: inner }))) };
    if (ts.isObjectLiteralExpression(node)) return this.#object(expression, node);
    if (ts.isElementAccessExpression(node))
      return member(part(node.expression), textOf(part(node.argumentExpression))?.text);
    return this.#named(expression);
  }

  /** The items of a list, with spreads opened. */
  evaluateAll(items: readonly Expression[]): Constant[] {
    return items.flatMap((item) => {
      if (!ts.isSpreadElement(item.node)) return [this.evaluate(item)];
      const spread = this.evaluate({ ...item, node: item.node.expression });
      return spread.kind === "array" ? spread.value : this.#refuse(item);
    });
  }

  #template(expression: Expression, node: ts.TemplateLiteral, raw: boolean): Value {
    if (!ts.isTemplateExpression(node)) return { kind: "string", value: literalText(expression, node, raw) };
    const spans = node.templateSpans.flatMap((span) => {
      const inner = { ...expression, node: span.expression };
      return [textOf(this.evaluate(inner)) ?? this.#refuse(inner), literalText(expression, span.literal, raw)];
    });
    return { kind: "string", value: concatenate([literalText(expression, node.head, raw), ...spans]) };
  }

  /** Properties are worked out on demand, so that a constant can be picked from an object that also holds others. */
  #object(expression: Expression, node: ts.ObjectLiteralExpression): Value | undefined {
    const value = new Map<string, () => Constant>();
    for (const property of node.properties) {
      if (ts.isSpreadAssignment(property)) {
        const spread = this.evaluate({ ...expression, node: property.expression });
        if (spread.kind !== "object") return undefined;
        for (const [key, get] of spread.value) value.set(key, get);
      } else if (ts.isComputedPropertyName(property.name)) {
        return undefined;
      } else if (ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property)) {
        const inner = ts.isPropertyAssignment(property) ? property.initializer : property.name;
        value.set(property.name.text, () => this.evaluate({ ...expression, node: inner }));
      }
    }
    return { kind: "object", value };
  }

  #named(expression: Expression): Value | undefined {
    const path = pathOf(expression.node);
    if (!path) return undefined;
    const symbols = this.resolve(expression, path);
    const start = symbols.findIndex((symbol) => initializerOf(symbol) !== undefined);
    if (start < 0) return this.#fromType(expression, symbols.at(-1)!);
    const first: Value | undefined = this.evaluate(inCode(initializerOf(symbols[start]!)!));
    const value = path.slice(start + 1).reduce<Value | undefined>(member, first);
    return value?.kind === "string" ? { ...value, value: shared(value.value) } : value;
  }

  /** A declaration file or a numbered enum gives a constant's value only as its type. */
  #fromType(expression: Expression, symbol: ts.Symbol): Value | undefined {
    const type = this.#checker.getTypeOfSymbol(symbol);
    if (type.isNumberLiteral()) return { kind: "number", value: type.value };
    const { file, start } = locate(expression);
    return type.isStringLiteral() ? { kind: "string", value: verbatim(type.value, file, start) } : undefined;
  }

  #refuse(expression: Expression): never {
    const text = expression.node.getText().replace(/\s+/g, " ");
    return fail(notConstant(locate(expression), this.#subject, text.length > 40 ? `${text.slice(0, 39)}…` : text));
  }
}

function initializerOf({ valueDeclaration: node }: ts.Symbol): ts.Expression | undefined {
  if (!node) return undefined;
  if (ts.isExportAssignment(node)) return node.expression;
  if (ts.isEnumMember(node)) return node.initializer;
  if (ts.isVariableDeclaration(node))
    return ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const ? node.initializer : undefined;
  const fixed = ts.ModifierFlags.Static | ts.ModifierFlags.Readonly;
  return ts.isPropertyDeclaration(node) && (ts.getCombinedModifierFlags(node) & fixed) === fixed
    ? node.initializer
    : undefined;
}

function literalText(expression: Expression, node: ts.LiteralLikeNode, raw: boolean): SqlText {
  const { file, start } = locate(expression, node);
  const source = node.getText().slice(1, ts.isTemplateHead(node) || ts.isTemplateMiddle(node) ? -2 : -1);
  return raw ? verbatim(source, file, start + 1) : unescaped(node.text, source, file, start + 1);
}

function textOf(constant: Constant): SqlText | undefined {
  if (constant.kind === "string") return constant.value;
  if (constant.kind !== "number" && constant.kind !== "boolean") return undefined;
  return verbatim(String(constant.value), constant.location.file, constant.location.start);
}

function add(left: Constant, right: Constant): Value | undefined {
  if (left.kind === "number" && right.kind === "number") return { kind: "number", value: left.value + right.value };
  if (left.kind !== "string" && right.kind !== "string") return undefined;
  const [first, second] = [textOf(left), textOf(right)];
  return first && second && { kind: "string", value: concatenate([first, second]) };
}

function member(owner: Value | undefined, key: string | undefined): Value | undefined {
  if (owner?.kind === "array") return owner.value[Number(key)];
  return owner?.kind === "object" && key !== undefined ? owner.value.get(key)?.() : undefined;
}
