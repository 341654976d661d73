import { ts } from "ts-morph";
import type { Located, ParameterModel, ReturnModel, StatementModel } from "../../model/declarations.js";
import type { Location } from "../../model/location.js";
import { didYouMean } from "../../model/suggest.js";
import { STATEMENTS } from "../annotations/vocabulary.js";
import type { Findings } from "../findings.js";
import { unknownSingleValue, unusableReturnType, unusableSignature } from "../problems/daos.js";
import { attempt, fail } from "../problems/problem.js";
import type { Lookups } from "../lookups.js";
import { locationOf, nameLocationOf } from "../syntax.js";
import { isErrorType, libName, typeArgumentsOf, withoutNullish } from "../types/compiler.js";
import type { TypeReader } from "../types/type-reader.js";
import { readHandler } from "./handlers.js";
import type { Member } from "./members.js";
import { untypedStatement } from "./untyped.js";

export interface StatementContext extends Lookups {
  readonly types: TypeReader;
  /** Such as `MovieDao.find`. */
  readonly owner: string;
  readonly findings: Findings;
}

/** Nothing if the statement has an error, which `findings` then holds or leads to. */
export function readStatement(context: StatementContext, member: Member): StatementModel | undefined {
  const { checker, findings, owner } = context;
  const { annotations } = member;
  const location = nameLocationOf(member.declarations[0]!);
  const signature = signatureOf(context, member, location);
  if (!signature) return undefined;
  const singleValues = annotations.SingleValue?.value ?? [];
  const parameters = signature.parameters.map((symbol) =>
    readParameter(context, symbol, member, location, singleValues),
  );
  checkSingleValues(context, singleValues, parameters);
  const action = STATEMENTS.map((name) => annotations[name]?.value).find(Boolean);
  const draft = action && { name: member.symbol.name, location, action, parameters };
  const untyped = draft && untypedStatement(draft, signature, member, owner);
  if (draft) findings.drafts.push(draft);
  if (untyped) findings.untyped.push(untyped);
  const result = attempt(findings.diagnostics, () => resultOf(context, signature, member, location));
  if (!result) return undefined;
  const returns = {
    kind: result.kind,
    location: result.location,
    use: context.types.read(result.type, result.location, findings),
  };
  const handler = readHandler(checker, annotations, result, owner);
  if (!action || findings.failed) return undefined;
  return {
    ...{ name: member.symbol.name, location, action, parameters, returns },
    ...context.annotations.allowing(member.declarations),
    ...(handler && { handler }),
    ...(annotations.ColumnPrefix && { columnPrefix: annotations.ColumnPrefix.value }),
    ...(annotations.KeyColumn && { keyColumn: annotations.KeyColumn.value }),
    ...(annotations.ValueColumn && { valueColumn: annotations.ValueColumn.value }),
    singleValueResult: singleValues.includes(undefined),
    notNull: annotations.NotNull?.value ?? [],
  };
}

function signatureOf(
  { checker, owner, findings }: StatementContext,
  member: Member,
  at: Location,
): ts.Signature | undefined {
  const declaration = member.declarations[0]!;
  const type = withoutNullish(checker, checker.getTypeOfSymbol(member.symbol));
  if (isErrorType(checker, type))
    findings.requireResolved(checker, declaration, (declaration as ts.PropertySignature).type);
  if (isErrorType(checker, type) && findings.failed) return undefined;
  const [signature, overload] = type.getCallSignatures();
  const refuse = (fault: string, remedy: string): never => fail(unusableSignature(at, owner, fault, remedy));
  if (!signature)
    return refuse(
      "it is not a function",
      "Declare it as a method, or as a property such as (id: number) => Promise<Movie>.",
    );
  if (overload)
    refuse("it has overloads", "Give each form a method of its own, or make the parameters that differ optional.");
  if (signature.typeParameters?.length)
    refuse("it is generic", "Move the type parameters to a base type, and extend that with the types to use.");
  return signature;
}

function readParameter(
  context: StatementContext,
  symbol: ts.Symbol,
  member: Member,
  near: Location,
  singleValues: readonly (Located<string> | undefined)[],
): ParameterModel {
  const { checker, findings, owner } = context;
  const declaration = symbol.declarations?.find(ts.isParameter);
  const location = declaration ? locationOf(declaration.name) : near;
  const name = declaration && !ts.isIdentifier(declaration.name) ? undefined : symbol.name;
  findings.requireResolved(checker, member.declarations[0]!, declaration?.type);
  if (declaration && hasDefault(declaration)) {
    const remedy =
      "Make the parameter optional and use coalesce in the SQL, or call the statement from a method that has the default.";
    findings.diagnostics.push(
      unusableSignature(location, owner, "a parameter's default would be lost with the body", remedy),
    );
  }
  const use = context.types.read(checker.getTypeOfSymbol(symbol), location, findings);
  return {
    ...(name !== undefined && { name }),
    location,
    use: declaration?.questionToken ? { ...use, allowsUndefined: true } : use,
    rest: declaration?.dotDotDotToken !== undefined,
    singleValue: singleValues.some((named) => named !== undefined && named.value === name),
  };
}

function hasDefault({ initializer, name }: ts.ParameterDeclaration | ts.BindingElement): boolean {
  return (
    initializer !== undefined ||
    (!ts.isIdentifier(name) && name.elements.some((element) => ts.isBindingElement(element) && hasDefault(element)))
  );
}

function checkSingleValues(
  { findings, owner }: StatementContext,
  named: readonly (Located<string> | undefined)[],
  parameters: readonly ParameterModel[],
): void {
  const names = parameters.flatMap(({ name }) => name ?? []);
  for (const { value, location } of named.filter((name) => name !== undefined)) {
    if (!names.includes(value))
      findings.diagnostics.push(unknownSingleValue(location, owner, value, didYouMean(value, names)));
  }
}

function resultOf(
  context: StatementContext,
  signature: ts.Signature,
  member: Member,
  at: Location,
): (Omit<ReturnModel, "use"> & { type: ts.Type }) | undefined {
  const { checker, findings, owner } = context;
  const node = signature.declaration?.type ?? fail(unusableReturnType(at, owner, undefined));
  const location = node.getSourceFile().fileName === at.file ? locationOf(node) : at;
  const before = findings.diagnostics.length;
  findings.requireResolved(checker, member.declarations[0]!, node);
  if (findings.diagnostics.length > before) return undefined;
  const returned = signature.getReturnType();
  const name = libName(returned.symbol);
  if (name !== "Promise" && name !== "AsyncIterable")
    fail(unusableReturnType(location, owner, checker.typeToString(returned)));
  return { kind: name === "Promise" ? "promise" : "stream", location, type: typeArgumentsOf(checker, returned)[0]! };
}
