import { ts } from "ts-morph";
import type { Location } from "../../model/location.js";
import type { EntityType, ExportRef, TypeModel, TypeUse } from "../../model/types.js";
import { Findings } from "../findings.js";
import { attempt, fail } from "../problems/problem.js";
import { codecDoesNotFit } from "../problems/types.js";
import type { Lookups } from "../lookups.js";
import { type Codec, codecFits, codecNamedBy, type ListedCodecs } from "./codecs.js";
import { isAnything, isClassType, membersOf, withoutNullish } from "./compiler.js";
import { type Container, containerTypeOf, isRecursiveJson, tupleModel } from "./containers.js";
import { readEntity } from "./entities.js";
import { gatherFindings } from "./gather-findings.js";
import { ancestralDeclarationsOf, declarationsOf, nameOf, readonlySourceOf } from "./lineage.js";
import { type Naming, ownNaming } from "./naming.js";
import { rangeBoundOf } from "./ranges.js";
import { scalarModel } from "./scalars.js";
import { resultSite } from "./sites.js";
import { temporalModel } from "./temporal.js";
import { TypePath } from "./type-path.js";
import { unionModel } from "./unions.js";
import { whyNotAnEntity, whyUnresolved } from "./unsupported.js";

/** Turns the checker's types into models, each once. */
export class TypeReader {
  readonly #program: ts.Program;
  readonly #lookups: Lookups;
  readonly #checker: ts.TypeChecker;
  readonly #codecs: ListedCodecs;
  readonly #uses = new Map<ts.Type, TypeUse>();
  readonly #models = new Map<ts.Type, TypeModel>();
  readonly #findings = new Map<TypeModel, Findings>();
  readonly #gathered = new Map<TypeModel, Findings>();
  /**
   * Entities get their properties later, from this queue, so that types can be recursive and long chains need no stack.
   */
  readonly #unfilled: (() => void)[] = [];

  constructor(program: ts.Program, lookups: Lookups, codecs: ListedCodecs) {
    this.#program = program;
    this.#lookups = lookups;
    this.#checker = lookups.checker;
    this.#codecs = codecs;
  }

  /** The whole model of a type that is used at a place. What is wrong anywhere in it goes to `findings`. */
  read(type: ts.Type, at: Location, findings: Findings): TypeUse {
    const use = this.#use(type, TypePath.from(at));
    for (const fill of this.#unfilled) fill();
    this.#unfilled.length = 0;
    if (!this.#gathered.has(use.type)) this.#gathered.set(use.type, gatherFindings(use, this.#findings));
    findings.absorb(this.#gathered.get(use.type)!);
    const site = resultSite(this.#program, type, at);
    return site ? { ...use, site } : use;
  }

  #use(type: ts.Type, typePath: TypePath): TypeUse {
    const use = this.#uses.get(type) ?? this.#useAs(type, this.#model(withoutNullish(this.#checker, type), typePath));
    this.#uses.set(type, use);
    return use;
  }

  #useAs(type: ts.Type, model: TypeModel): TypeUse {
    const core = withoutNullish(this.#checker, type);
    const allows = (flags: ts.TypeFlags): boolean =>
      isAnything(type) || membersOf(type).some((member) => member.flags & flags);
    const ref = this.#frozenClassRef(core) ?? this.#refTo(core);
    const text = this.#checker.typeToString(core);
    return {
      type: model,
      allowsNull: allows(ts.TypeFlags.Null),
      allowsUndefined: allows(ts.TypeFlags.VoidLike),
      text,
      ...(ref && { ref }),
      ...this.#lookups.annotations.allowing(ancestralDeclarationsOf(this.#checker, core)),
    };
  }

  #refTo(type: ts.Type): ExportRef | undefined {
    for (const symbol of [type.aliasSymbol, type.symbol]) {
      if (!symbol || !(symbol.flags & ts.SymbolFlags.Type) || this.#checker.getDeclaredTypeOfSymbol(symbol) !== type)
        continue;
      const ref = this.#lookups.exports.refTo(symbol, "type");
      if (ref) return ref;
    }
    return undefined;
  }

  /** An instance serves for `Readonly<Movie>`, and only the class's own name reaches its private members. */
  #frozenClassRef(type: ts.Type): ExportRef | undefined {
    const source = readonlySourceOf(this.#checker, type);
    return source && isClassType(source) ? this.#refTo(source) : undefined;
  }

  #model(type: ts.Type, typePath: TypePath): TypeModel {
    const model =
      this.#models.get(type) ??
      typePath.enter(type, (inner) => this.#codecModel(type) ?? this.#plainModel(type, inner));
    this.#models.set(type, model);
    return model;
  }

  #codecModel(type: ts.Type): TypeModel | undefined {
    const { annotations } = this.#lookups;
    // A variant's literal lies inside the union's alias, whose codec is not the variant's.
    const declarations = declarationsOf(this.#checker, type).filter(
      (node) => !ts.isTypeAliasDeclaration(node) || type.aliasSymbol?.declarations?.includes(node),
    );
    const reference = annotations.on(declarations).UseCodec?.value;
    if (!reference && !annotations.refusedOn(declarations).includes("UseCodec")) {
      const listed = this.#codecs.find(type);
      return listed && { kind: "codec", codec: listed.ref };
    }
    const model: TypeModel = reference
      ? { kind: "codec", codec: reference.ref }
      : { kind: "unsupported", reason: "its codec is faulty" };
    const findings = this.#findingsOf(model);
    findings.consult(annotations, declarations);
    if (reference)
      attempt(findings.diagnostics, () =>
        this.#withCodec(type, codecNamedBy(this.#checker, reference), nameOf(type) ?? "The type"),
      );
    return model;
  }

  /** The codec serves the type, or else its elements. */
  #withCodec(whole: ts.Type, codec: Codec, owner: string): TypeUse {
    const serve = (type: ts.Type, seen: readonly ts.Type[]): TypeUse => {
      const core = withoutNullish(this.#checker, type);
      if (codecFits(this.#checker, codec, core)) return this.#useAs(type, { kind: "codec", codec: codec.ref });
      const container = seen.length < 10 ? containerTypeOf(this.#checker, core) : undefined;
      if (container?.kind === "array" || container?.kind === "set") {
        return this.#useAs(type, { kind: container.kind, element: serve(container.element, [...seen, type]) });
      }
      const [declared, served] = [whole, codec.serves].map((shown) => this.#checker.typeToString(shown));
      return fail(codecDoesNotFit(codec.location, owner, declared!, codec.text, served!));
    };
    return serve(whole, []);
  }

  #plainModel(type: ts.Type, typePath: TypePath): TypeModel {
    const unresolved = whyUnresolved(this.#checker, type);
    if (unresolved) return { kind: "unsupported", reason: unresolved };
    const scalar = scalarModel(this.#checker, type) ?? temporalModel(this.#lookups, type);
    if (scalar) return scalar;
    if (isRecursiveJson(this.#checker, type)) return { kind: "unknown" };
    if (type.isUnion()) {
      const bound = rangeBoundOf(this.#checker, type);
      if (bound) return { kind: "range", bound: this.#use(bound, typePath) };
      const naming = ownNaming(this.#lookups, type);
      return unionModel(this.#checker, type, (member) => this.#variant(member, naming, typePath));
    }
    // No plain object can stand for `Readonly<Date>`, or for the `Readonly` of a type with a codec.
    const source = readonlySourceOf(this.#checker, type);
    const unfrozen = source && this.#model(source, typePath);
    if (unfrozen && (unfrozen.kind !== "entity" || this.#frozenClassRef(type))) return unfrozen;
    const container = containerTypeOf(this.#checker, type);
    if (container) return this.#containerModel(container, typePath);
    const reason = whyNotAnEntity(this.#checker, type) ?? typePath.whyTooDeep(type);
    return reason ? { kind: "unsupported", reason } : this.#entity(type, undefined, typePath);
  }

  #containerModel(container: Container, typePath: TypePath): TypeModel {
    const use = (type: ts.Type): TypeUse => this.#use(type, typePath);
    switch (container.kind) {
      case "map":
        return { kind: "map", key: use(container.key), value: use(container.value) };
      case "record":
        return { kind: "record", value: use(container.value) };
      case "tuple":
        return tupleModel(container.flags, container.elements.map(use));
      default:
        return { kind: container.kind, element: use(container.element) };
    }
  }

  /** A union's `@Naming` must not reach a variant's other uses, so such a variant gets a model of its own. */
  #variant(type: ts.Type, naming: Naming, typePath: TypePath): TypeUse {
    const use = this.#use(type, typePath);
    return naming && use.type.kind === "entity" && !ownNaming(this.#lookups, type)
      ? { ...use, type: this.#entity(type, naming, typePath) }
      : use;
  }

  #entity(type: ts.Type, naming: Naming, typePath: TypePath): EntityType {
    const name = nameOf(type);
    const entity = { kind: "entity", ...(name !== undefined && { name }) } as EntityType;
    const findings = this.#findingsOf(entity);
    this.#unfilled.push(() => {
      const contents = readEntity(this.#lookups, {
        ...{ type, naming, findings, near: typePath.at },
        useOf: (raw, at, owner, codec) => {
          const use = codec
            ? this.#withCodec(raw.type, codec, owner)
            : this.#use(raw.type, typePath.intoProperty(type, at));
          return raw.optional && !use.allowsUndefined ? { ...use, allowsUndefined: true } : use;
        },
      });
      const [index] = this.#checker.getIndexInfosOfType(type);
      Object.assign(
        entity,
        contents,
        index && { rest: this.#use(index.type, typePath.intoProperty(type, typePath.at)) },
      );
    });
    return entity;
  }

  #findingsOf(model: TypeModel): Findings {
    const findings = new Findings();
    this.#findings.set(model, findings);
    return findings;
  }
}
