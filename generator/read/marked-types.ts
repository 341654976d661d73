import { ts } from "ts-morph";
import type { EntityDeclaration } from "../model/declarations.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { Findings } from "./findings.js";
import type { DeclaredType } from "./names/declared-types.js";
import { fail } from "./problems/problem.js";
import { transparentAlias, unusableEntity } from "./problems/types.js";
import type { Lookups } from "./lookups.js";
import { describe } from "./syntax.js";
import type { TypeReader } from "./types/type-reader.js";

/** Nothing for a type that is not marked `@Entity`, or that has an error. */
export function readEntityDeclaration(
  lookups: Lookups,
  types: TypeReader,
  declared: DeclaredType,
  findings: Findings,
): EntityDeclaration | undefined {
  const { name, location, ref, symbol } = declared;
  const marker = lookups.annotations.on(symbol.declarations ?? []).Entity;
  if (!marker) return undefined;
  const refuse = (fault: string, remedy: string): never => fail(unusableEntity(marker.location, name, fault, remedy));
  if (!ref) return refuse("it is not exported", "Export it, so that generated code can import it.");
  if (declared.isGeneric) refuse("it is generic", "Mark an alias or a subtype that gives the type arguments.");
  const use = types.read(declared.type, location, findings);
  if (findings.failed) return undefined;
  if ((use.type.kind !== "entity" && use.type.kind !== "union") || use.allowsNull || use.allowsUndefined) {
    refuse(
      "it is not read as an object type, or a discriminated union of them",
      "Mark the type of the objects themselves, or remove @Entity.",
    );
  }
  return { name, location, use: { ...use, ref } };
}

/** Annotations on types that could never take effect. */
export function idleTypeAnnotations(
  { checker, annotations }: Lookups,
  file: ts.SourceFile,
  declared: readonly DeclaredType[],
): Diagnostic[] {
  return [...(annotations.inFile(file)?.byNode ?? [])].flatMap(([node, present]) => {
    if (present.Entity && !declared.some(({ symbol }) => symbol.declarations?.some((own) => own === node))) {
      return [
        unusableEntity(
          present.Entity.location,
          describe(node),
          "it is not exported",
          "Declare and export it at the top of a module.",
        ),
      ];
    }
    const name = (["UseCodec", "Naming"] as const).find((candidate) => present[candidate]);
    if (!name || !ts.isTypeAliasDeclaration(node)) return [];
    const type = checker.getTypeAtLocation(node.name);
    if (type.flags & ts.TypeFlags.Any || type.aliasSymbol?.declarations?.includes(node)) return [];
    return [transparentAlias(present[name]!.location, name, describe(node), checker.typeToString(type))];
  });
}
