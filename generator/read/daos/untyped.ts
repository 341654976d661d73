import { ts } from "ts-morph";
import { digestOf } from "../../files/text.js";
import type { StatementDraft, UntypedStatement } from "../../model/declarations.js";
import type { Location } from "../../model/location.js";
import type { SourceLayout, TypeSlot } from "../../model/untyped.js";
import { unusableReturnType, untypedParameter } from "../problems/daos.js";
import { isThirdParty, locationOf } from "../syntax.js";
import type { Member } from "./members.js";

const SHAPING = ["UseRowReducer", "UseRowMapper", "ColumnPrefix"] as const;

/** Nothing if no type is missing, or if the signature is not the member's own, as with a shared alias or a package's. */
export function untypedStatement(
  draft: StatementDraft,
  { declaration, parameters }: ts.Signature,
  { declarations: [member], annotations }: Member,
  owner: string,
): UntypedStatement | undefined {
  if (!declaration || ts.isJSDocSignature(declaration)) return undefined;
  const file = declaration.getSourceFile();
  if (isThirdParty(file) || !ts.findAncestor(declaration, (node) => node === member)) return undefined;
  const at = (offset: number): Location => ({ file: file.fileName, start: offset, end: offset });
  const { pos, end } = declaration.parameters;
  const close = declaration.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const opening = close ? pos : declaration.parameters[0]!.getStart();
  const brackets: TypeSlot["brackets"] = close
    ? undefined
    : [
        { location: at(opening), text: "(" },
        { location: at(end), text: ")" },
      ];
  const parameterSlots = parameters.map((symbol): TypeSlot | undefined => {
    const parameter = symbol.declarations?.find(ts.isParameter);
    if (!parameter || parameter.type || parameter.initializer) return undefined;
    const name = ts.isIdentifier(parameter.name) ? symbol.name : undefined;
    const diagnostic = untypedParameter(locationOf(parameter.name), owner, name);
    return { diagnostic, location: at(parameter.end), brackets };
  });
  const returnSlot = declaration.type
    ? undefined
    : { diagnostic: unusableReturnType(draft.location, owner, undefined), location: at(close?.end ?? end), brackets };
  if (!returnSlot && !parameterSlots.some(Boolean)) return undefined;
  return {
    ...{ ...draft, returnSlot, parameterSlots, source: layoutOf(member!) },
    notNull: annotations.NotNull?.value.map(({ value }) => value) ?? [],
    keyColumn: annotations.KeyColumn?.value.value,
    valueColumn: annotations.ValueColumn?.value.value,
    singleValueResult: annotations.SingleValue?.value.includes(undefined) ?? false,
    shapedBy: SHAPING.find((name) => annotations[name]),
  };
}

function layoutOf(member: ts.Node): SourceLayout {
  const file = member.getSourceFile();
  const indentOf = (node: ts.Node): string =>
    /^[ \t]*/.exec(file.text.slice(file.text.lastIndexOf("\n", node.getStart()) + 1, node.getStart()))![0];
  const indent = indentOf(member);
  const imports = file.statements.filter(ts.isImportDeclaration);
  const start = imports[0]?.getStart() ?? startOfDeclarations(file);
  return {
    digest: digestOf(file.text),
    indent,
    indentStep: indent.slice(indentOf(member.parent).length) || "  ",
    importsAt: { file: file.fileName, start, end: start },
    importedNames: imports.flatMap(({ importClause }) => {
      const bindings = importClause?.namedBindings;
      return bindings && ts.isNamedImports(bindings) ? bindings.elements.map(({ name }) => name.text) : [];
    }),
  };
}

/** Below directives and the file's header, and above the doc comment of the first declaration. */
function startOfDeclarations(file: ts.SourceFile): number {
  const first = file.statements.find(
    (node) => !ts.isExpressionStatement(node) || !ts.isStringLiteral(node.expression),
  )!;
  const isOwnDoc = ({ pos, end }: ts.CommentRange): boolean =>
    file.text.startsWith("/**", pos) && !file.text.startsWith("\n\n", end);
  return ts.getLeadingCommentRanges(file.text, first.pos)?.find(isOwnDoc)?.pos ?? first.getStart();
}
