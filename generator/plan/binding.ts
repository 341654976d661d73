import type { Placeholder } from "../model/description.js";
import type { PgType } from "../model/pg-type.js";
import type { Location } from "../model/location.js";
import type { Access, BindingPlan, VariantAccess } from "../model/binding-plan.js";
import type { Conversion } from "../model/conversion.js";
import { elementOf, isAnything, isObject } from "../model/properties.js";
import type { PropertyModel, TypeUse, UnionType } from "../model/types.js";
import { mismatchRemedy, ownCastRemedy } from "./casts.js";
import type { PlanContext } from "./context.js";
import { pairingProblem } from "./conversion-checks.js";
import { conversionFor, scalarKindOf, waysOut } from "./conversion.js";
import { type Argument, type PathStart, propertiesNamed, propertyNamesOf } from "./parameters.js";
import * as problems from "./problems/binding.js";
import type { Problem } from "./problems/problem.js";

/** What the SQL wants at one `$n`, or COPY in one column. */
export type Wanted = Pick<Placeholder, "role" | "type" | "assumedText" | "inferredType">;

/** A value on the way along a path. */
interface Place {
  readonly use: TypeUse;
  readonly name: string;
  readonly json?: PropertyModel["json"];
}

/** Follows a path from its argument. Without `whole`, it only checks the path. */
export function planBinding(
  { argument, rest }: PathStart,
  whole: Placeholder | Wanted | undefined,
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
    const inferred = wanted?.inferredType?.kind === "array" && { inferredType: wanted.inferredType.element };
    const next = follow(
      { use: element, name },
      path,
      array && { role: "value", type: array.element, assumedText: false, ...inferred },
    );
    return next && array && { kind: "each", use, name, delimiter: array.delimiter, next };
  }

  function convert(place: Place, wanted: Wanted): Conversion | undefined {
    const { role, type, inferredType } = wanted;
    if (role === "nullTest") return { kind: "presence" };
    const { use, name, json } = place;
    if (wantsWholeArray(argument, rest, type)) return fail(problems.batchItemAsArray(subject, name));
    const conversion =
      role === "list"
        ? listConversion(place, type)
        : // A bigint does not pair with numeric, but the text that it gives for an integer is valid there.
          (conversionFor(use, type, "write", json) ??
          (inferredType && conversionFor(use, inferredType, "write", json)));
    if (!conversion) return fail(mismatch(place, wanted));
    const problem = pairingProblem({ conversion, type, direction: "write", target: `:${name}` }, context);
    return problem ? fail(problem) : conversion;
  }

  function mismatch({ use, name, json }: Place, wanted: Wanted): Problem {
    const { type, assumedText } = wanted;
    const placeholder = whole && "path" in whole ? whole : undefined;
    if (!placeholder || use.type.kind === "unsupported" || (json && !assumedText)) {
      return problems.parameterMismatch(subject, name, use, type, waysOut(use, type, json));
    }
    if (assumedText) return problems.untypedParameter(subject, name, use, ownCastRemedy(placeholder, use));
    const asJson = rest.length > 0 && isObject(use) && conversionFor(use, type, "write", { binary: false });
    const remedy = mismatchRemedy(placeholder, use, type, wanted !== whole);
    return problems.parameterMismatch(
      subject,
      name,
      use,
      type,
      asJson ? "Mark the property @StoredAsJson, or give the type a codec." : remedy,
    );
  }

  const access = follow({ use: argument.use, name: argument.name ?? "argument" }, rest, whole);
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
