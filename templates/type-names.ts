import type { ModuleModel } from "../generator/model/declarations.js";
import { upperFirst } from "../generator/model/export-names.js";
import { allowsAbsence, isObject } from "../generator/model/properties.js";
import type { EntityType, ExportRef, PropertyModel, TypeModel, TypeUse } from "../generator/model/types.js";
import { literal, member, typeKey } from "./syntax.js";

interface Namer {
  userType(ref: ExportRef): string;
  runtimeType(name: string): string;
  alias(hint: string, type: string): string;
}

/** The way to a type from one that can be imported. It is spelled only if needed, since that adds imports. */
interface Origin {
  readonly hint: string;
  spell(): string;
}

/**
 * Spells users' types. One that cannot be imported by name (anonymous, generic, mapped or not exported) is derived from
 * the DAO or the entity that leads to it, so it is the very type that the user declared.
 */
export class TypeNames {
  private readonly namer: Namer;
  private readonly origins = new Map<TypeUse | TypeModel, Origin>();
  private readonly unexplored: TypeUse[] = [];
  /** Objects with no name to import are explored last, so that a property is spelled from a named type that has it. */
  private readonly unnamed: TypeUse[] = [];

  constructor(module: ModuleModel, namer: Namer) {
    this.namer = namer;
    for (const { name, use } of module.entities) this.reach(use, name, () => namer.userType(use.ref!));
    for (const dao of module.daos) {
      for (const { name, returns, parameters } of dao.statements) {
        const method = (): string => `${namer.userType(dao.ref)}[${literal(name)}]`;
        this.reach(returns.use, `${upperFirst(name)}Result`, () => this.helper("ResultOf", method()));
        for (const [position, parameter] of parameters.entries()) {
          const all = (): string => this.helper("ArgumentsOf", method());
          const spell = (): string =>
            parameter.rest ? `${all()}[${position}][]` : defined(parameter.use, `${all()}[${position}]`);
          this.reach(parameter.use, upperFirst(name) + upperFirst(parameter.name ?? "argument"), spell);
        }
      }
    }
  }

  /** The type without null and undefined. */
  of(use: TypeUse): string {
    const { type, ref } = use;
    if ("branded" in type && !type.branded) return type.kind;
    if (ref) return this.namer.userType(ref);
    if (type.kind === "unknown" && use.text === "unknown") return "unknown";
    if (type.kind === "literals" && type.values.length === 0) return "never";
    // An enum's members are not their values, so only plain literals spell themselves.
    if (type.kind === "literals" && use.text === type.values.map(literal).join(" | ")) return use.text;
    if (type.kind === "date" && use.text === "Date") return "Date";
    const origin = this.originOf(use);
    return isObject(use) ? this.namer.alias(origin.hint, origin.spell()) : (this.collection(use) ?? origin.spell());
  }

  /** A word for the names of functions and variables that deal with an object type. */
  word(use: TypeUse): string {
    return upperFirst(("name" in use.type && use.type.name) || this.originOf(use).hint);
  }

  /** An array or a Set that is declared plainly, of elements that need no deriving. */
  private collection({ type, text }: TypeUse): string | undefined {
    if (!("element" in type) || allowsAbsence(type.element)) return undefined;
    const { element } = type;
    if (!element.ref && !/^(string|number|bigint|boolean|Date)$/.test(element.text)) return undefined;
    const forms = (item: string): string[] => [`${item}[]`, `readonly ${item}[]`, `Set<${item}>`];
    const form = forms(element.text).indexOf(text);
    return form < 0 ? undefined : forms(this.of(element))[form];
  }

  private originOf(use: TypeUse): Origin {
    while (!this.origins.has(identityOf(use))) this.explore((this.unexplored.shift() ?? this.unnamed.shift())!);
    return this.origins.get(identityOf(use))!;
  }

  private reach(use: TypeUse, hint: string, spell: () => string): void {
    if (this.origins.has(identityOf(use))) return;
    this.origins.set(identityOf(use), { hint, spell });
    (isObject(use) && !use.ref ? this.unnamed : this.unexplored).push(use);
  }

  private explore(use: TypeUse): void {
    const { type } = use;
    const hint = this.word(use);
    const owner = (): string => this.of(use);
    if ("element" in type)
      this.reach(type.element, `${hint.replace(/Result$/, "")}Item`, () => this.helper("ElementOf", owner()));
    if ("key" in type) this.reach(type.key, `${hint}Key`, () => this.helper("KeyOf", owner()));
    if ("value" in type) this.reach(type.value, `${hint}Value`, () => this.helper("ValueOf", owner()));
    if (type.kind === "range")
      this.reach(type.bound, `${hint}Bound`, () => `NonNullable<Extract<${owner()}, { bounds: string }>["lower"]>`);
    if (type.kind === "tuple") {
      type.elements.forEach((element, index) =>
        this.reach(element, `${hint}${index}`, () => defined(element, `${owner()}[${index}]`)),
      );
    }
    if (type.kind === "mixed")
      for (const one of type.members) this.reach(one, `${hint}Member`, () => memberOfMixed(owner(), one, type.members));
    if (type.kind === "union") {
      for (const { values, use: variant } of type.variants) {
        const pattern = `{ ${typeKey(type.discriminant)}: ${values.map(literal).join(" | ")} }`;
        this.reach(variant, hint + upperFirst(String(values[0])), () => `Extract<${owner()}, ${pattern}>`);
      }
    }
    if (type.kind === "entity") {
      if (type.rest) this.reach(type.rest, `${hint}Value`, () => this.helper("ValueOf", owner()));
      for (const property of type.properties) {
        this.reach(property.use, hint + upperFirst(property.name), () => this.propertyType(owner, type, property));
      }
    }
  }

  private propertyType(
    owner: () => string,
    { construction }: EntityType,
    { name, use, read, write }: PropertyModel,
  ): string {
    if (read !== "none" || write.kind !== "argument" || construction.kind !== "class") {
      return defined(use, `${owner()}[${literal(name)}]`);
    }
    const base = this.namer.userType(construction.ref);
    const all =
      construction.creator === undefined
        ? `ConstructorParameters<typeof ${base}>`
        : `Parameters<typeof ${member(base, construction.creator)}>`;
    const argument = `NonNullable<${all}[${write.position}]>`;
    return write.key === undefined ? argument : `NonNullable<${argument}[${literal(write.key)}]>`;
  }

  private helper(name: string, argument: string): string {
    return `${this.namer.runtimeType(name)}<${argument}>`;
  }
}

/** All uses of an object type share one name. */
function identityOf(use: TypeUse): TypeUse | TypeModel {
  return isObject(use) ? use.type : use;
}

function defined({ allowsNull, allowsUndefined }: TypeUse, type: string): string {
  return allowsNull || allowsUndefined ? `NonNullable<${type}>` : type;
}

/** The members of a union that is kept as JSON differ in their kind of JSON value. */
function memberOfMixed(union: string, { type }: TypeUse, members: readonly TypeUse[]): string {
  if ("branded" in type) return `Extract<${union}, ${type.kind}>`;
  if (type.kind === "literals") return `Extract<${union}, ${type.values.map(literal).join(" | ")}>`;
  const collection = "object & Iterable<unknown>";
  if (["array", "set", "iterable", "tuple", "map", "floats"].includes(type.kind))
    return `Extract<${union}, ${collection}>`;
  const temporal = "{ readonly [Symbol.toStringTag]: `Temporal.${string}` }";
  if (type.kind === "temporal") return `Extract<${union}, ${temporal}>`;
  const rest = members.some((member) => member.type.kind === "temporal") ? `Exclude<${union}, ${temporal}>` : union;
  return `Exclude<${rest}, string | number | bigint | boolean | { getTime(): number } | (${collection})>`;
}
