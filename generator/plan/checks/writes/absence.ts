import type { PgType } from "../../../model/pg-type.js";
import type { Span } from "../../../model/location.js";
import type { NullCause, ParameterRef } from "../../../model/nullability.js";
import type { Access, BindingPlan } from "../../../model/binding-plan.js";
import { elementOf, isAnything } from "../../../model/properties.js";
import type { TypeUse } from "../../../model/types.js";
import { type Concern, list } from "../../problems/problem.js";
import type { PlannedStatement } from "../planned.js";

/** One way in which a declared type lets a path bind NULL. */
export interface Absence {
  /** `variant` is a variant of a union that lacks the property. */
  readonly kind: "null" | "optional" | "variant";
  /** A clause for messages: `patch.bio is optional`. */
  readonly reason: string;
  readonly concerns: readonly Concern[];
  /** For `variant`, the property that tells the variants apart. */
  readonly discriminant?: string;
}

/** A `NullCause` that the parameters' declared types do not rule out. */
export interface PossibleNull {
  readonly reason: string;
  readonly concerns: readonly Concern[];
  /** Its first parameter, as written. */
  readonly parameter: BoundParameter | undefined;
}

/** The steps of a path, into each variant. */
export function stepsOf(access: Access): Access[] {
  if (access.kind === "value") return [access];
  const next = access.kind === "variants" ? access.variants.map((variant) => variant.next) : [access.next];
  return [access, ...next.flatMap(stepsOf)];
}

export function concernsOf(access: Access): Concern[] {
  return stepsOf(access).flatMap((step): Concern[] =>
    step.kind === "property" ? [step.property, ...(step.use.type.kind === "entity" ? [step.use.type] : [])] : [],
  );
}

/** How the bound value can be NULL, or with `isElement` one of its elements. */
export function absencesOf(access: Access, isElement = false): Absence[] {
  const concerns = concernsOf(access);
  const ofUse = (use: TypeUse | undefined, name: string): Absence[] => {
    if (!use || isAnything(use)) return [];
    return [
      ...(use.allowsUndefined ? [{ kind: "optional", reason: `${name} is optional`, concerns } as const] : []),
      ...(use.allowsNull ? [{ kind: "null", reason: `${name} can be null`, concerns } as const] : []),
    ];
  };
  // `isCounted` is false on the way to the array whose elements are asked about.
  function follow(step: Access, isCounted: boolean): Absence[] {
    const own = isCounted ? ofUse(step.use, step.name) : [];
    if (step.kind === "each") return isCounted ? own : follow(step.next, true);
    if (step.kind === "property") return [...own, ...follow(step.next, isCounted)];
    if (step.kind === "value") {
      if (step.conversion.kind === "json" && step.conversion.empty !== undefined) return [];
      return isCounted ? own : ofUse(elementOf(step.use), `an element of ${step.name}`);
    }
    const { use, name, variants, discriminant } = step;
    const isPartial = isCounted && use.type.kind === "union" && use.type.variants.length > variants.length;
    const reason = `only some variants of ${name} have the property`;
    const lacking = isPartial ? [{ kind: "variant", reason, concerns, discriminant } as const] : [];
    return [...own, ...lacking, ...variants.flatMap(({ next }) => follow(next, isCounted))];
  }
  return follow(access, !isElement);
}

/** How a property that is present can be null. */
function ownNullsOf(access: Access): Absence[] {
  return stepsOf(access)
    .flatMap((step) => (step.kind === "value" ? absencesOf(step) : []))
    .flatMap((absence) => (absence.kind === "null" ? { ...absence, concerns: concernsOf(access) } : []));
}

/** Where a parameter stands, and how it is bound. */
export function bindingOf({ columns, bindings }: PlannedStatement, { location }: ParameterRef): BoundParameter {
  const { writes, placeholders } = columns.description;
  const { path, span } = writes.parameters.find((use) => use.location === location)!;
  const text = `:${path.join(".")}`;
  const same = placeholders.filter((placeholder) => `:${placeholder.path.join(".")}` === text);
  const placeholder =
    same.find((one) => one.span.start === span.start) ?? same.find(({ role }) => role !== "nullTest") ?? same[0]!;
  return { text, span, type: placeholder.type, ...bindings[placeholders.indexOf(placeholder)]! };
}

export interface BoundParameter extends BindingPlan {
  readonly text: string;
  readonly span: Span;
  readonly type: PgType;
}

/** The causes whose parameters can all be NULL in a way that `counts`. A result also shows what a patch left NULL. */
export function possibleNullsOf(
  planned: PlannedStatement,
  nullCauses: readonly NullCause[],
  { counts = () => true, isResult = false }: { counts?: (absence: Absence) => boolean; isResult?: boolean } = {},
): PossibleNull[] {
  return nullCauses.flatMap(({ parameters, reason }) => {
    const bound = parameters.map((parameter) => bindingOf(planned, parameter));
    const absences = bound.flatMap(({ access, whenAbsent = "null" }, index) => {
      const { isElement } = parameters[index]!;
      const isAbsenceNull = isElement || whenAbsent === "null" || (whenAbsent === "stored" && isResult);
      const all = isAbsenceNull ? absencesOf(access, isElement) : ownNullsOf(access);
      return all.find(counts) ?? [];
    });
    // Each variant may have one of the properties: `coalesce(:radius, :side)`.
    if (absences.length < bound.length || absences.filter(({ kind }) => kind === "variant").length > 1) return [];
    const reasons = [...absences.map((absence) => absence.reason), ...(reason ? [reason] : [])];
    return [{ reason: list(reasons), concerns: absences.flatMap(({ concerns }) => concerns), parameter: bound[0] }];
  });
}
