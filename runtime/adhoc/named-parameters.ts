import { commentEnd } from "../connection/sql-words.js";
import { BindingError } from "../errors.js";

export interface NamedParameter {
  readonly path: readonly string[];
  readonly role: "value" | "list" | "nullTest";
}

export interface NumberedSql {
  readonly sql: string;
  /** `$1` first. */
  readonly parameters: readonly NamedParameter[];
}

const NAME = String.raw`[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*`;
const PATH = String.raw`${NAME}(?:\.${NAME})*`;

// The generator has PostgreSQL's own scanner. This one only skips the tokens in which a colon is no parameter.
const TOKEN = new RegExp(
  [
    String.raw`(?<list>(?<not>not\s+)?in\s*\(\s*:(?<listPath>${PATH})\s*\))`,
    String.raw`:(?<path>${PATH})`,
    String.raw`(?<comment>--.*|/\*)`,
    String.raw`(?<dollar>\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$)`,
    String.raw`(?<numbered>\$\d+)`,
    String.raw`e'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'|'[^']*'|"[^"]*"|${NAME}|::|\d+|\s+|[^]`,
  ].join("|"),
  "iy",
);
const NULL_TEST = /\s+is\s+(?:not\s+)?null\b/iy;

/** Turns `:name` into `$n`, by the rules of generated statements. */
export function numberParameters(text: string): NumberedSql {
  const parameters: NamedParameter[] = [];
  const brackets: string[] = [];
  let sql = "";
  let previous = "";

  function placeholder(path: string, role: NamedParameter["role"]): string {
    const known = parameters.findIndex((other) => other.role === role && other.path.join(".") === path);
    return `$${known < 0 ? parameters.push({ path: path.split("."), role }) : known + 1}`;
  }

  for (let at = 0; at < text.length;) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text)!;
    const { list, not, listPath, path, comment, dollar, numbered } = match.groups!;
    let end = TOKEN.lastIndex;
    if (numbered) throw new BindingError(`a binder binds :names, but the SQL has ${numbered}. Pass an array instead.`);
    if (comment === "/*") end = commentEnd(text, end);
    if (dollar) end = text.includes(dollar, end) ? text.indexOf(dollar, end) + dollar.length : text.length;
    const isSlice = brackets.at(-1) === "[" && /[\w$\u0080-\uffff)\]'"]$/.test(previous);
    if (path && isSlice) end = at + 1;
    const token = text.slice(at, end);

    if (list) sql += `${not ? "<> all" : "= any"}(${placeholder(listPath!, "list")})`;
    else if (!path || isSlice) sql += token;
    else {
      NULL_TEST.lastIndex = end;
      const standsAlone = /^(|[(,]|and|or|not|where|when|on|having|select)$/i.test(previous);
      const spelled =
        standsAlone && NULL_TEST.test(text) ? `${placeholder(path, "nullTest")}::text` : placeholder(path, "value");
      // "limit$1" would be one name.
      sql += /\w/.test(text.charAt(at - 1)) ? ` ${spelled}` : spelled;
    }
    if (token === "[" || token === "(") brackets.push(token === "[" && /^array$/i.test(previous) ? "(" : token);
    if (token === "]" || token === ")") brackets.pop();
    if (!comment && token.trim() !== "") previous = token;
    at = end;
  }
  return { sql, parameters };
}
