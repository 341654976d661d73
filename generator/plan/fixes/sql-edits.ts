import type { StatementModel } from "../../model/declarations.js";
import type { Fix, SourceEdit } from "../../model/diagnostic.js";
import { locate, type Location, type SqlText } from "../../model/location.js";
import type { SqlEdit, SqlFix } from "../../model/sql-fix.js";

/** What a string literal may have to escape. */
const SPECIAL = /["'`\\\n]/g;

/** One text of a statement, with its splices and whole objects filled in. */
export interface Variant {
  /** Absent where no whole object has been filled in yet. */
  readonly statement?: StatementModel;
  readonly sql: SqlText;
}

/** The fix in the user's files, or none where `placeEdits` cannot make it. */
export function placeFix(variant: Variant, { title, edits }: SqlFix, mayShare = false): Fix[] {
  const placed = placeEdits(variant, edits, mayShare);
  return placed ? [{ title, edits: placed }] : [];
}

/** The edits in the user's files; undefined where the text is shared, is not the user's own, or needs escapes. */
export function placeEdits(variant: Variant, edits: readonly SqlEdit[], mayShare = false): SourceEdit[] | undefined {
  const { sql } = variant;
  const { text, pieces } = sql;
  const startsPiece = (at: number): boolean => pieces.some(({ offset }) => offset === at);
  // Pieces that meet at line ends are the lines of one comment. Others are several literals, or have escapes.
  const isLine = (offset: number): boolean => offset === 0 || text.slice(offset - 1, offset + 1).includes("\n");
  const isOneLiteral = pieces.every(({ offset }) => isLine(offset));
  const isSafe = (special: string): boolean => isOneLiteral && !/[\\\n]/.test(special) && text.includes(special);
  const placed = edits.map(({ start, end, text: replacement }): SourceEdit | undefined => {
    // An insertion goes right after the character before it, which may end a piece.
    const last = locate(sql, { start: end - 1, end });
    const first = start < end ? locate(sql, { start, end }) : { ...last, start: last.end };
    const touched = pieces.filter(
      ({ offset }, index) => offset < end && (pieces[index + 1]?.offset ?? Infinity) > Math.min(start, end - 1),
    );
    const isWhole = touched.every(
      ({ isShared, file, offset }, index) =>
        (mayShare || !isShared) && file === last.file && (index === 0 || isLine(offset)),
    );
    const endsInEscape = !isOneLiteral && text[end - 1]!.match(SPECIAL) && (startsPiece(end) || end === text.length);
    const fits =
      last.file.endsWith(".sql") ||
      (!/\*\/|\$\{|@\w/.test(replacement) && (replacement.match(SPECIAL) ?? []).every(isSafe));
    const isOwn = writtenAt(variant, last) === text[end - 1] && !last.file.includes("/node_modules/");
    // The next line's margin goes with the line end.
    const next = start < end && text[end - 1] === "\n" ? pieces.find(({ offset }) => offset === end) : undefined;
    return isWhole && isOwn && fits && !endsInEscape && (mayShare || !next?.isShared)
      ? { location: { ...first, end: next?.start ?? last.end }, text: replacement }
      : undefined;
  });
  return placed.every((edit) => edit !== undefined) ? placed : undefined;
}

function writtenSql({ statement, sql }: Variant): SqlText {
  return statement && "sql" in statement.action ? statement.action.sql : sql;
}

/** An edit that suits this text may not suit the statement's others. */
export function hasSplices(variant: Variant): boolean {
  return writtenSql(variant).text.includes("{{");
}

/** Text that was filled in is located at the `{{splice}}` or `:object` that it stands for, so it differs from this. */
function writtenAt(variant: Variant, { file, start }: Location): string | undefined {
  const { text, pieces } = writtenSql(variant);
  const offsets = pieces.map((piece, index) => {
    const offset = piece.offset + start - piece.start;
    const isInside = offset >= piece.offset && offset < (pieces[index + 1]?.offset ?? text.length);
    return piece.file === file && isInside ? offset : -1;
  });
  return text[Math.max(...offsets)];
}

/** After AS, any keyword can be a label. */
export const spellLabel = (label: string): string =>
  /^[a-z_][a-z\d_$]*$/.test(label) ? label : `"${label.replaceAll('"', '""')}"`;
