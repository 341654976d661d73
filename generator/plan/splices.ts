import { locate, type Span, type SqlPiece, type SqlText } from "../model/location.js";
import type { SplicePlan } from "../model/plan.js";
import { allowsAbsence } from "../model/properties.js";
import type { PropertyModel } from "../model/types.js";
import type { PlanContext } from "./context.js";
import { withPathFixes } from "./fixes/spelling.js";
import { type Argument, propertiesNamed, propertyNamesOf, startOf } from "./parameters.js";
import { openSplice, tooManyVariants, unknownProperty } from "./problems/binding.js";
import type { Problem } from "./problems/problem.js";

const VARIANT_LIMIT = 256;

/** One `{{name}}` in a statement. */
export interface SpliceUse {
  readonly name: string;
  readonly span: Span;
}

export interface Variant {
  readonly sql: SqlText;
  /** For messages: `{{sort}} is "name"`. Empty for a statement without splices. */
  readonly description: string;
}

export interface Spliced {
  readonly splices: readonly SplicePlan[];
  readonly variants: readonly Variant[];
}

/** Spells out every text that a statement can have. */
export function planSplices(
  sql: SqlText,
  uses: readonly SpliceUse[],
  all: readonly Argument[],
  context: PlanContext,
): Spliced | undefined {
  const firstUses = uses.filter((use) => uses.find(({ name }) => name === use.name) === use);
  const splices: SplicePlan[] = [];
  for (const { name, span } of firstUses) {
    const splice = resolve(name, all, context);
    const fixing = withPathFixes({ sql }, { path: name.split("."), span }, context);
    if ("code" in splice) fixing.report(splice, locate(sql, span));
    else splices.push(splice);
  }
  if (splices.length < firstUses.length) return undefined;
  const count = splices.reduce((product, { texts }) => product * texts.length, 1);
  if (count > VARIANT_LIMIT) {
    context.report(tooManyVariants(context.subject, count, VARIANT_LIMIT), locate(sql, uses[0]!.span));
    return undefined;
  }
  const choices = splices.reduce<Map<string, string>[]>(
    (chosen, { name, texts }) => chosen.flatMap((choice) => texts.map((text) => new Map(choice).set(name, text))),
    [new Map()],
  );
  const variants = choices.map((choice) => ({
    sql: replaceSpans(
      sql,
      uses.map(({ name, span }) => ({ ...span, text: choice.get(name)! })),
    ),
    description: [...choice].map(([name, text]) => `{{${name}}} is ${JSON.stringify(text)}`).join(", "),
  }));
  return { splices, variants };
}

function resolve(name: string, all: readonly Argument[], context: PlanContext): SplicePlan | Problem {
  // One text serves a whole batch, so it cannot come from an item.
  const start = startOf(
    name.split("."),
    all.filter(({ isItem }) => !isItem),
    context,
  );
  if ("code" in start) return start;
  let { use } = start.argument;
  const properties: PropertyModel[] = [];
  const open = (): Problem => {
    const reached = properties.at(-1)?.name ?? start.argument.name ?? "the argument";
    return openSplice(context.subject, name, use, allowsAbsence(use) ? reached : undefined);
  };
  for (const segment of start.rest) {
    if (allowsAbsence(use)) return open();
    const [property] = use.type.kind === "entity" ? propertiesNamed(segment, use.type, context) : [];
    if (!property)
      return unknownProperty(context.subject, start.argument.name ?? "argument", use, segment, propertyNamesOf(use));
    properties.push(property);
    use = property.use;
  }
  const texts = use.type.kind === "literals" && !allowsAbsence(use) ? use.type.values : [];
  if (texts.length === 0 || !texts.every((text) => typeof text === "string")) return open();
  // Sorted, because the compiler orders a union's members by when it first met them.
  return { name, parameter: start.argument.position, properties, texts: texts.toSorted() };
}

/** The edits are in order. Every character of a new text points at what it replaces. */
export function replaceSpans(sql: SqlText, edits: readonly (Span & { readonly text: string })[]): SqlText {
  return edits.reduceRight((edited, edit) => replace(edited, edit, edit.text), sql);
}

function replace(sql: SqlText, span: Span, text: string): SqlText {
  const { file, start } = locate(sql, span);
  const after = locate(sql, { start: span.end, end: span.end });
  const shift = text.length - (span.end - span.start);
  const pieces: SqlPiece[] = [
    ...sql.pieces.filter(({ offset }) => offset < span.start),
    ...Array.from({ length: text.length }, (_, index) => ({ offset: span.start + index, file, start })),
    { offset: span.end + shift, file: after.file, start: after.start },
    ...sql.pieces
      .filter(({ offset }) => offset > span.end)
      .map((piece) => ({ ...piece, offset: piece.offset + shift })),
  ];
  return { text: sql.text.slice(0, span.start) + text + sql.text.slice(span.end), pieces };
}
