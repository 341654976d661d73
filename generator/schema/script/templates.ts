import { existsSync } from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../model/diagnostic.js";
import type { Span } from "../../model/location.js";
import { readSchemaFile } from "./file.js";
import { unknownCondition, unsupportedTemplate } from "./problems.js";
import { tokenAt } from "./tokens.js";
import type { Variables } from "./variables.js";

interface TemplateAction extends Span {
  readonly code: string;
}

const inclusion = /^template\s+"([^"']+)"(?:\s+\.)?$/;
const condition = /^if\s+(?:(not\s+)?\.(\w+)|(eq|ne)\s+\.(\w+)\s+"([^"]*)")$/;

/**
 * Follows the `if` and `template` actions of tern's Go templates. What does not apply becomes spaces, and an inclusion
 * becomes psql's, so offsets stay as they are. `{{ .name }}` is left for `fillPlaceholders`.
 */
export function expandTemplate(text: string, file: string, values: Variables, warnings: Diagnostic[]): string {
  if (!text.includes("{{")) return text;
  const branches: { isTaken: boolean; unset?: Diagnostic }[] = [];
  let [result, at] = ["", 0];
  for (const { code, start, end } of actionsIn(text)) {
    const isTaken = branches.every((branch) => branch.isTaken);
    const [before, location, test] = [text.slice(at, start), { file, start, end }, condition.exec(code)];
    const name = inclusion.exec(code)?.[1];
    const unset = branches.find((branch) => !branch.isTaken)?.unset;
    const isWorthWarning = unset && !warnings.includes(unset) && shapesSchema(before, file, name);
    if (isWorthWarning) warnings.push(unset);
    if (test) {
      const variable = test[2] ?? test[4]!;
      const value = values.get(variable);
      branches.push({
        isTaken: test[3] ? (value === test[5]) === (test[3] === "eq") : Boolean(value) === !test[1],
        ...(value === undefined && { unset: unknownCondition(variable, location) }),
      });
    } else if (code === "else" && branches.length > 0) branches.at(-1)!.isTaken = !branches.at(-1)!.isTaken;
    else if (code === "end" && branches.length > 0) branches.pop();
    else if (name === undefined && !code.startsWith("/*")) throw unsupportedTemplate(location);
    const command = isTaken && name !== undefined ? `\\ir '${name}' \\\\` : "";
    result += (isTaken ? before : " ".repeat(before.length)) + command.padEnd(end - start);
    at = end;
  }
  return result + text.slice(at);
}

function shapesSchema(text: string, file: string, includedName: string | undefined): boolean {
  const included = includedName && path.resolve(path.dirname(file), includedName);
  const all = included && existsSync(included) ? `${text}\n${readSchemaFile(included)}` : text;
  return /^\s*(?:create|alter|drop|do)\s/im.test(all);
}

/** Only those outside strings and comments, where braces cannot be SQL. */
function* actionsIn(text: string): Generator<TemplateAction> {
  const action = /\{\{-?\s*((?:if|else|end|template|range|with|define|block)\b.*?|\/\*[^]*?\*\/)\s*-?\}\}/y;
  for (let at = 0; at < text.length;) {
    action.lastIndex = at;
    const match = action.exec(text);
    const end = match ? action.lastIndex : tokenAt(text, at).end;
    if (match) yield { code: match[1]!, start: at, end };
    at = end;
  }
}
