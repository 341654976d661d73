import { ts } from "ts-morph";
import type { DaoModel } from "../../model/declarations.js";
import type { Diagnostic } from "../../model/diagnostic.js";
import { STATEMENT_OPTIONS } from "../annotations/vocabulary.js";
import { Findings } from "../findings.js";
import type { DeclaredType } from "../names/declared-types.js";
import { optionWithoutStatement, unimplemented } from "../problems/daos.js";
import { attempt } from "../problems/problem.js";
import type { Lookups } from "../lookups.js";
import { hasModifier, nameLocationOf } from "../syntax.js";
import { isOptional } from "../types/compiler.js";
import { ancestralDeclarationsOf, heritageOf } from "../types/lineage.js";
import type { TypeReader } from "../types/type-reader.js";
import { readDaoClass } from "./dao-class.js";
import type { Member } from "./members.js";
import { readStatement } from "./statements.js";

export function readDao(
  lookups: Lookups,
  types: TypeReader,
  declared: DeclaredType,
  members: readonly Member[],
  findings: Findings,
): DaoModel {
  const { name, symbol, type } = declared;
  const declarations = ancestralDeclarationsOf(lookups.checker, type);
  findings.consult(lookups.annotations, declarations);
  for (const [owner, base] of heritageOf(declarations)) findings.requireResolved(lookups.checker, owner, base);
  findings.diagnostics.push(...members.flatMap((member) => strayOptions(member, name)));
  const statements = members.flatMap((member) => {
    const own = new Findings();
    own.consult(lookups.annotations, member.declarations);
    const context = { ...lookups, types, owner: `${name}.${member.symbol.name}`, findings: own };
    const statement = member.isStatement ? attempt(own.diagnostics, () => readStatement(context, member)) : undefined;
    findings.absorb(own);
    return statement ?? [];
  });
  const isClass = (symbol.flags & ts.SymbolFlags.Class) !== 0;
  return {
    ...{ name, location: declared.location, ref: declared.ref!, statements },
    ...lookups.annotations.allowing(declarations),
    ...(isClass && { class: readDaoClass(lookups.checker, symbol, members, findings) }),
  };
}

/** The members that a DAO must have, and that neither a statement nor the user's code provides. */
export function unimplementedMembers({ name, symbol }: DeclaredType, members: readonly Member[]): Diagnostic[] {
  const isClass = (symbol.flags & ts.SymbolFlags.Class) !== 0;
  return members
    .filter((member) => !member.isStatement && !isOptional(member.symbol))
    .filter(({ declarations }) => !isClass || hasModifier(declarations[0]!, ts.ModifierFlags.Abstract))
    .map((member) => unimplemented(nameLocationOf(member.declarations[0]!), `${name}.${member.symbol.name}`));
}

function strayOptions({ isStatement, annotations, symbol }: Member, dao: string): Diagnostic[] {
  const name = isStatement ? undefined : STATEMENT_OPTIONS.find((option) => annotations[option]);
  return name ? [optionWithoutStatement(annotations[name]!.location, `${dao}.${symbol.name}`, name)] : [];
}
