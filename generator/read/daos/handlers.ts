import { ts } from "ts-morph";
import type { ReturnModel, RowHandler } from "../../model/declarations.js";
import type { Reference } from "../annotations/arguments.js";
import type { Annotations } from "../annotations/vocabulary.js";
import { handlerDoesNotFit, notAHandler } from "../problems/daos.js";
import { fail } from "../problems/problem.js";
import { isGenerated } from "../project/paths.js";
import { isAnything, resultOf, withoutNullish } from "../types/compiler.js";
import { containerTypeOf } from "../types/containers.js";
import { fitsLoosely } from "./loose-assignability.js";

/** One way in which a handler's results could make up the method's result. */
interface Role {
  readonly gives: RowHandler["gives"];
  /** The types that must be assignable, in pairs. */
  readonly pairs: readonly (readonly [source: ts.Type, target: ts.Type])[];
}

interface Output {
  readonly result: ts.Type;
  readonly container?: ts.Type;
}

export function readHandler(
  checker: ts.TypeChecker,
  annotations: Annotations,
  returns: { kind: ReturnModel["kind"]; type: ts.Type },
  owner: string,
): RowHandler | undefined {
  const reference = (annotations.UseRowReducer ?? annotations.UseRowMapper)?.value;
  if (!reference) return undefined;
  const kind = annotations.UseRowReducer ? "reducer" : "mapper";
  const { ref, location, text } = reference;
  const output = outputOf(checker, reference, kind) ?? fail(notAHandler(location, text, kind));
  const roles: Role[] =
    returns.kind === "stream"
      ? [{ gives: "element", pairs: [[output.result, returns.type]] }]
      : rolesIn(checker, returns.type, output, annotations.KeyColumn !== undefined);
  const role =
    roles.find(({ pairs }) => pairs.every(([source, target]) => checker.isTypeAssignableTo(source, target))) ??
    (mayUseGeneratedCode(reference)
      ? roles.find(({ pairs }) => pairs.every(([source, target]) => fitsLoosely(checker, source, target)))
      : undefined) ??
    fail(
      handlerDoesNotFit(location, owner, text, checker.typeToString(output.result), checker.typeToString(returns.type)),
    );
  return { kind, ref, location, gives: role.gives };
}

function outputOf(checker: ts.TypeChecker, { symbol }: Reference, kind: RowHandler["kind"]): Output | undefined {
  const type = checker.getTypeOfSymbol(symbol);
  if (type.flags & ts.TypeFlags.Any) return { result: type, ...(kind === "reducer" && { container: type }) };
  if (kind === "mapper") {
    const result = type.getCallSignatures()[0]?.getReturnType();
    return result && { result };
  }
  const [container, results] = [resultOf(checker, type, "container"), resultOf(checker, type, "results")];
  const result = results && yieldedBy(checker, results);
  return container && result && type.getProperty("accumulate") && { result, container };
}

function yieldedBy(checker: ts.TypeChecker, iterable: ts.Type): ts.Type | undefined {
  if (isAnything(iterable)) return iterable;
  const iterate = iterable
    .getProperties()
    .find(({ escapedName }) => (escapedName as string).startsWith("__@iterator@"));
  const iterator = iterate && checker.getTypeOfSymbol(iterate).getCallSignatures()[0]?.getReturnType();
  const step = iterator && resultOf(checker, iterator, "next");
  return step?.aliasTypeArguments?.[0] ?? iterable.getNumberIndexType();
}

/** The likeliest first, since a result whose type is not known fits them all. */
function rolesIn(
  checker: ts.TypeChecker,
  returned: ts.Type,
  { result, container }: Output,
  hasKeyColumn: boolean,
): Role[] {
  const role = (gives: Role["gives"], target: ts.Type, source = result): Role => ({ gives, pairs: [[source, target]] });
  const whole = role("whole", returned);
  const shape = containerTypeOf(checker, withoutNullish(checker, returned));
  if (shape?.kind === "array" || shape?.kind === "set") return [role("element", shape.element), whole];
  if (shape?.kind !== "map") return [whole];
  const group = containerTypeOf(checker, shape.value);
  const keyed = [...(group?.kind === "array" ? [role("grouped", group.element)] : []), role("element", shape.value)];
  if (hasKeyColumn) return keyed;
  const pair = containerTypeOf(checker, result);
  const [key, value] = pair?.kind === "tuple" ? pair.elements : isAnything(result) ? [result, result] : [];
  const entry: Role[] =
    key && value
      ? [
          {
            gives: "entry",
            pairs: [
              [key, shape.key],
              [value, shape.value],
            ],
          },
        ]
      : [];
  return [...(container ? [role("container", returned, container)] : []), ...entry, whole, ...keyed];
}

function mayUseGeneratedCode({ symbol }: Reference): boolean {
  return (symbol.valueDeclaration?.getSourceFile().statements ?? []).some(
    (node) =>
      ts.isImportDeclaration(node) &&
      ts.isStringLiteral(node.moduleSpecifier) &&
      isGenerated(node.moduleSpecifier.text),
  );
}
