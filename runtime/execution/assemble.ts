import type { JsonCodec } from "../json-codec.js";
import type { Bind, Parameter, Statement } from "../statement.js";
import { ValueError } from "../value-error.js";
import { refuseParameter } from "../values/bind.js";
import type { BindItem, Zipped } from "./bulk/zip.js";
import type { Session } from "./session.js";

/**
 * Text that the build made; or the number of a value, from 1; or pieces that are left out if their value is absent; or
 * a list of those, to join with commas, and the text for when none is left.
 */
type Piece =
  string | number | readonly Piece[] | { readonly given: readonly (readonly Piece[])[]; readonly otherwise: string };

/** A statement whose text depends on which properties of an object are present. */
export interface Template extends Omit<Statement, "sql"> {
  readonly pieces: readonly Piece[];
}

/** `undefined` stands for an absent property. */
type Values = readonly (Parameter | undefined)[];

/** How many texts of one template are remembered. Each connection has a limit of its own on what it keeps prepared. */
const MAX_TEXTS = 256;

const assembled = /* @__PURE__ */ new WeakMap<Template, Map<string, Statement>>();

/** The statement for one call's values, and a binder of those that are present. */
export function assemble(session: Session, template: Template, bind: (json: JsonCodec) => Values): [Statement, Bind] {
  try {
    const values = bind(session.settings.json);
    return [statementFor(template, values), () => values.filter(isPresent)];
  } catch (error) {
    // The executor reports it like any other statement's.
    const refuse = (): never => {
      throw error;
    };
    return [statementFor(template, []), refuse];
  }
}

/** The same for a batch, each of whose items gets its own text. */
export function assembleEach(
  template: Template,
  zipped: Zipped,
  bind: (index: number, json: JsonCodec) => Values,
): [Statement, Zipped, BindItem] {
  const bindItem: BindItem = (index, json) => {
    const values = bind(index, json);
    return Object.assign(values.filter(isPresent), { sql: statementFor(template, values).sql });
  };
  return [statementFor(template, []), zipped, bindItem];
}

/** Refuses what would pass for an object with no properties, such as a request's body that is still text. */
export function checkObject(value: unknown, name: string): void {
  if (value === undefined || (typeof value === "object" && !Array.isArray(value))) return;
  throw refuseParameter(name, new ValueError("is not an object with properties"));
}

function isPresent(value: Parameter | undefined): value is Parameter {
  return value !== undefined;
}

/** With no values, it has every piece. */
function statementFor(template: Template, values: Values): Statement {
  const absent: number[] = [];
  values.forEach((value, index) => isPresent(value) || absent.push(index + 1));
  const key = absent.join();
  let statements = assembled.get(template);
  if (!statements) assembled.set(template, (statements = new Map()));
  let statement = statements.get(key);
  if (!statement) {
    if (statements.size >= MAX_TEXTS) statements.delete(statements.keys().next().value!);
    const { pieces, ...rest } = template;
    statements.set(key, (statement = { ...rest, sql: textOf(pieces, absent) }));
  }
  return statement;
}

function textOf(piece: Piece, absent: readonly number[]): string {
  if (typeof piece === "string") return piece;
  if (typeof piece === "number") return `$${piece - absent.filter((other) => other < piece).length}`;
  if ("given" in piece) {
    const texts = piece.given.map((item) => textOf(item, absent));
    return texts.filter(Boolean).join(", ") || piece.otherwise;
  }
  return piece.some((inner) => absent.includes(inner as number))
    ? ""
    : piece.map((inner) => textOf(inner, absent)).join("");
}
