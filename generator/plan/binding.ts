import type { PgType, Placeholder } from "../model/description.js";
import type { Location } from "../model/location.js";
import type { Access, BindingPlan, Conversion, VariantAccess } from "../model/plan.js";
import { elementOf, isAnything, isObject } from "../model/properties.js";
import type { PropertyModel, TypeUse, UnionType } from "../model/types.js";
import type { PlanContext, Problem } from "./context.js";
import { pairingProblem } from "./conversion-checks.js";
import { conversionFor, scalarKindOf, waysOut } from "./conversion.js";
import { type Argument, type PathStart, propertiesNamed, propertyNamesOf } from "./parameters.js";
import * as problems from "./problems/binding.js";

/** What the SQL wants at one `$n`. */
export type Wanted = Pick<Placeholder, "role" | "type" | "assumedText">;

/** A value on the way along a path. */
interface Place {
  readonly use: TypeUse;
  readonly name: string;
  readonly json?: PropertyModel["json"];
}

const CAST_EXAMPLES: Partial<Record<string, string>> = {
  number: "integer",
  bigint: "bigint",
  boolean: "boolean",
  date: "timestamptz",
  bytes: "bytea",
  buffer: "bytea",
};

/** Follows a path from its argument. Without `wanted`, it only checks the path. */
export function planBinding(
  { argument, rest }: PathStart,
  wanted: Wanted | undefined,
  location: Location,
  context: PlanContext,
): BindingPlan | undefined {
  const { subject } = context;

  function fail(problem: Problem): undefined {
    context.report(problem, location);
    return undefined;
  }

  function follow(place: Place, path: readonly string[], wanted: Wanted | undefined): Access | undefined {
    const { use, name } = place;
    const [segment, ...further] = path;
    if (segment === undefined) {
      const conversion = wanted && convert(place, wanted);
      return conversion && { kind: "value", use, name, conversion };
    }
    if (use.type.kind === "union") return followVariants(place, use.type, path, wanted);
    const element = elementOf(use);
    if (element && isObject(element)) return followEach(place, element, path, wanted);
    const [property, ...rivals] = use.type.kind === "entity" ? propertiesNamed(segment, use.type, context) : [];
    if (!property) return fail(problems.unknownProperty(subject, name, use, segment, propertyNamesOf(use)));
    if (rivals.length > 0)
      return fail(
        problems.ambiguousProperty(
          subject,
          segment,
          [property, ...rivals].map(({ name }) => name),
        ),
      );
    const next = follow({ use: property.use, name: `${name}.${property.name}`, json: property.json }, further, wanted);
    return next && { kind: "property", use, name, property, next };
  }

  function followVariants(
    { use, name }: Place,
    union: UnionType,
    path: readonly string[],
    wanted: Wanted | undefined,
  ): Access | undefined {
    const having = union.variants.filter(({ entity }) => propertiesNamed(path[0]!, entity, context).length > 0);
    if (having.length === 0) return fail(problems.unknownProperty(subject, name, use, path[0]!, propertyNamesOf(use)));
    const variants = having.flatMap(({ values, use }): VariantAccess[] => {
      const next = follow({ use, name }, path, wanted);
      return next ? [{ values, next }] : [];
    });
    return { kind: "variants", use, name, discriminant: union.discriminant, variants };
  }

  function followEach(
    { use, name }: Place,
    element: TypeUse,
    path: readonly string[],
    wanted: Wanted | undefined,
  ): Access | undefined {
    const array = wanted?.type.kind === "array" ? wanted.type : undefined;
    if (wanted && !array) return fail(problems.pluckIntoScalar(subject, [name, ...path].join("."), name));
    const next = follow(
      { use: element, name },
      path,
      array && { role: "value", type: array.element, assumedText: false },
    );
    return next && array && { kind: "each", use, name, delimiter: array.delimiter, next };
  }

  function convert(place: Place, { role, type, assumedText }: Wanted): Conversion | undefined {
    if (role === "nullTest") return { kind: "presence" };
    const { use, name, json } = place;
    if (wantsWholeArray(argument, rest, type)) return fail(problems.batchItemAsArray(subject, name));
    const conversion = role === "list" ? listConversion(place, type) : conversionFor(use, type, "write", json);
    if (!conversion) {
      const example = CAST_EXAMPLES[scalarKindOf(use) ?? ""] ?? (elementOf(use) ? "text[]" : "jsonb");
      if (assumedText) return fail(problems.untypedParameter(subject, name, use, example));
      return fail(problems.parameterMismatch(subject, name, use, type, waysOut(use, type, json)));
    }
    const problem = pairingProblem({ conversion, type, direction: "write", target: `:${name}` }, context);
    return problem ? fail(problem) : conversion;
  }

  const access = follow({ use: argument.use, name: argument.name ?? "argument" }, rest, wanted);
  return access && { parameter: argument.position, access };
}

function wantsWholeArray(argument: Argument, path: readonly string[], type: PgType): boolean {
  return argument.isItem && path.length === 0 && type.kind === "array" && scalarKindOf(argument.use) !== undefined;
}

/** `in (:x)` takes a collection, or one value. */
function listConversion({ use, json }: Place, type: PgType): Conversion | undefined {
  if (type.kind !== "array") return undefined;
  if (use.type.kind === "mixed" && use.type.members.some(elementOf)) {
    const members = use.type.members.map((member) => listConversion({ use: member, name: "" }, type));
    return members.every((member) => member !== undefined) ? { kind: "either", members } : undefined;
  }
  if (!json && (elementOf(use) || isAnything(use))) return conversionFor(use, type, "write");
  const element = conversionFor(use, type.element, "write", json);
  if (!element) return undefined;
  const { delimiter } = type;
  return { kind: "asList", list: { kind: "array", as: "array", element, elementUse: use, nested: false, delimiter } };
}
