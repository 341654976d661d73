import { ts } from "ts-morph";
import type { Location } from "../../model/location.js";
import type { EntityType, PropertyModel, TypeUse } from "../../model/types.js";
import type { Annotations } from "../annotations/vocabulary.js";
import type { Findings } from "../findings.js";
import { attempt, fail } from "../problems/problem.js";
import { notACollection, notAnObject } from "../problems/types.js";
import type { Lookups } from "../lookups.js";
import { describe, nameLocationOf } from "../syntax.js";
import { type Codec, codecNamedBy } from "./codecs.js";
import { mappedSourceOf } from "./compiler.js";
import { ancestralDeclarationsOf, heritageOf, lineageOf } from "./lineage.js";
import { type Naming, namingOf } from "./naming.js";
import { structureOf } from "./object-structure.js";
import type { RawProperty } from "./raw-property.js";
import { memberSite, propertySite } from "./sites.js";

export interface EntityRequest {
  readonly type: ts.Type;
  /** That of the union that it is a variant of. */
  readonly naming: Naming;
  /** Stands in for the place of a property that has no declaration, as those of `Record<"a" | "b", T>`. */
  readonly near: Location;
  readonly findings: Findings;
  readonly useOf: (raw: RawProperty, at: Location, owner: string, codec: Codec | undefined) => TypeUse;
}

export function readEntity(lookups: Lookups, request: EntityRequest): Omit<EntityType, "kind" | "name"> {
  const { type, findings } = request;
  const declarations = ancestralDeclarationsOf(lookups.checker, type);
  findings.consult(lookups.annotations, declarations);
  for (const [owner, base] of heritageOf(declarations)) findings.requireResolved(lookups.checker, owner, base);
  const { construction, rawProperties } = structureOf(lookups, type, findings);
  findings.consult(
    lookups.annotations,
    rawProperties.flatMap((raw) => raw.declarations),
  );
  const kept = rawProperties.filter((raw) => !lookups.annotations.on(raw.declarations).Ignore);
  const properties = kept.flatMap(
    (raw) => attempt(findings.diagnostics, () => readProperty(lookups, request, raw)) ?? [],
  );
  const site = memberSite(type);
  return {
    ...(site && { memberSite: site }),
    construction,
    properties,
    ignored: rawProperties.filter((raw) => !kept.includes(raw)).map(({ name }) => name),
    droppedKeys: droppedKeys(lookups, type, properties),
  };
}

function readProperty(lookups: Lookups, request: EntityRequest, raw: RawProperty): PropertyModel {
  const { name, omissible, hasDefault, read, write, declarations } = raw;
  const [declaration] = declarations;
  const annotations = lookups.annotations.on(declarations);
  const location = declaration ? nameLocationOf(declaration) : request.near;
  const owner = declaration ? describe(declaration) : name;
  const codec = annotations.UseCodec && codecNamedBy(lookups.checker, annotations.UseCodec.value);
  const before = request.findings.diagnostics.length;
  if (declaration && !codec)
    request.findings.requireResolved(lookups.checker, declaration, (declaration as ts.PropertyDeclaration).type);
  const use = request.useOf(raw, location, owner, codec);
  const relation = request.findings.diagnostics.length === before ? relationOf(annotations, use, owner) : undefined;
  const naming = request.naming ?? namingOf(lookups, request.type, name);
  const site = propertySite(lookups.checker, raw.type, declarations);
  return {
    ...(site && { site }),
    ...{ name, location, use, omissible, hasDefault, read, write },
    primaryKey: annotations.PrimaryKey !== undefined,
    columnName: annotations.ColumnName?.value ?? {},
    ...lookups.annotations.allowing(declarations),
    ...(naming && { naming }),
    ...(relation && { relation }),
    ...(declarations.some(ts.isGetAccessor) && !declarations.some(ts.isSetAccessor) && { isGetter: true as const }),
    ...(annotations.StoredAsJson && { json: annotations.StoredAsJson.value }),
  };
}

function relationOf(
  { OneToMany, OneToOne }: Annotations,
  { type, text }: TypeUse,
  owner: string,
): PropertyModel["relation"] {
  if (OneToMany && type.kind !== "array" && type.kind !== "set") fail(notACollection(OneToMany.location, owner, text));
  if (OneToOne && type.kind !== "entity" && type.kind !== "union") fail(notAnObject(OneToOne.location, owner, text));
  return (OneToMany ?? OneToOne)?.value;
}

function droppedKeys(lookups: Lookups, type: ts.Type, properties: readonly PropertyModel[]): string[] {
  const keys = properties.filter(({ primaryKey }) => primaryKey).map(({ name }) => name);
  const dropped = lineageOf(lookups.checker, type).flatMap((ancestor) => {
    const original = (mappedSourceOf(ancestor)?.getProperties() ?? [])
      .filter((property) => lookups.annotations.on(lookups.annotations.withOverridden(property)).PrimaryKey)
      .map(({ name }) => name);
    // A type that has a key of its own in place of the whole old one has lost nothing.
    const isReplaced = keys.length > 0 && !original.some((name) => keys.includes(name));
    return isReplaced ? [] : original.filter((name) => !keys.includes(name));
  });
  return [...new Set(dropped)];
}
