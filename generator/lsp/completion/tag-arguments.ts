import path from "node:path";
import { CompletionItemKind } from "vscode-languageserver";
import type { ListedRelation } from "../../model/listing.js";
import type { FileContext, SqlInFile } from "../context.js";
import { quietContext } from "../names/variants.js";
import { findRelation, outputOf } from "../scope/columns.js";
import { itemsAt } from "../scope/index.js";
import { nest, tokensOf } from "../scope/terms.js";
import { aliases, column, type Names, relations, schemas } from "./names.js";
import { distinct, type Offer, type Suggestion } from "./suggestion.js";

const STRING = String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\x60[^\x60]*\x60`;
const OPEN_ARGUMENT = new RegExp(
  String.raw`@(\w+)[ \t]*\(((?:${STRING}|[^"'\x60()@])*)(["'\x60])((?:\\.|(?!\3)[^\\\n])*)$`,
);

/** The string that is being typed among an annotation's arguments. */
export interface OpenArgument {
  readonly tag: string;
  /** The arguments' text before its opening quote. */
  readonly earlier: string;
  readonly delimiter: string;
  readonly typed: string;
}

/** `before` is the text of the comment or decorator up to the cursor. */
export function openArgument(before: string): OpenArgument | undefined {
  const [, tag, earlier, delimiter, typed] = OPEN_ARGUMENT.exec(before) ?? [];
  return tag ? { tag, earlier: earlier!, delimiter: delimiter!, typed: typed! } : undefined;
}

export function offerInArgument(argument: OpenArgument, context: FileContext, at: number, names: Names): Offer {
  const { tag, earlier, typed } = argument;
  const isTable = tag === "SqlCopy" && earlier.trim() === "";
  const replaced = isTable ? typed.split(".").at(-1)! : typed;
  const suggestions = isTable ? copiedTables(typed, names) : distinct(valuesOf(argument, context, at, names));
  return { span: { start: at - replaced.length, end: at }, suggestions };
}

/** These are no SQL, so they are written without its quotes. */
function valuesOf({ tag, earlier }: OpenArgument, context: FileContext, at: number, names: Names): Suggestion[] {
  const bare: Names = { ...names, spell: (...parts) => parts.join(".") };
  const columnsIn = (relation: ListedRelation): Suggestion[] =>
    relation.columns.map((one) => column({ name: one.name, origin: { relation, column: one } }, bare));
  const values = (labels: readonly string[]): Suggestion[] =>
    labels.map((label) => ({ label, kind: CompletionItemKind.Value }));
  const { listing } = names;
  switch (tag) {
    case "SqlCopy": {
      const relation = findRelation(pathOf(new RegExp(STRING).exec(earlier)?.[0].slice(1, -1) ?? ""), listing);
      return relation ? columnsIn(relation) : [];
    }
    case "KeyColumn":
    case "ValueColumn":
    case "NotNull": {
      const text = statementAt(context, at)?.sql.text ?? "";
      const columns = outputOf(nest(tokensOf(text, -1), text.length), [], listing);
      return columns.flatMap((one) => (one.name ? column(one, bare) : []));
    }
    case "SingleValue":
      return values(statementAt(context, at)?.known?.draft.parameters.flatMap(({ name }) => name ?? []) ?? []);
    case "ColumnName": {
      const owner = [
        ...context.document
          .getText()
          .slice(0, at)
          .matchAll(/\b(?:interface|class|type) (\w+)/g),
      ].at(-1);
      const isNamesake = ({ name }: ListedRelation): boolean =>
        owner?.[1]!.toLowerCase().includes(name.toLowerCase().replace(/_|s$/g, "")) === true;
      return [...listing.relations.filter(isNamesake), ...listing.relations].flatMap(columnsIn);
    }
    case "OneToMany":
    case "OneToOne": {
      if (earlier.trim() !== "") return [];
      const items = context.statements.flatMap(({ sql }) => itemsAt(sql.text, sql.text.length));
      return [...aliases(items, bare), ...values(listing.relations.map(({ name }) => name))];
    }
    case "Naming":
      return values([...quietContext(context.insight).names.strategies.keys()]);
    case "AllowWarning":
      return context.warnings.map(({ code, message }) => ({ ...values([code])[0]!, detail: message }));
    default:
      return [];
  }
}

function copiedTables(typed: string, names: Names): Suggestion[] {
  const schema = pathOf(typed).at(-2);
  return [...relations(schema, names), ...(schema === undefined ? schemas(names) : [])];
}

function pathOf(name: string): string[] {
  return tokensOf(name.replaceAll("\\", ""), -1)[0]?.path.map((part) => part.name) ?? [];
}

/** The statement of the member that the annotation stands before. */
function statementAt(
  { file, statements, insight }: FileContext,
  at: number,
): Pick<SqlInFile, "sql" | "known"> | undefined {
  const inComment = statements.find(({ comment }) => comment && comment.start <= at && at <= comment.end);
  if (inComment) return inComment;
  const [known] = insight
    .statementsOf(file)
    .filter(({ draft: { location } }) => path.resolve(location.file) === file && location.start >= at)
    .sort((a, b) => a.draft.location.start - b.draft.location.start);
  const action = known?.draft.action;
  return action && "sql" in action ? { sql: action.sql, known } : undefined;
}
