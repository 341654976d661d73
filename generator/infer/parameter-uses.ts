import { loose } from "../../runtime/naming/labels.js";
import type { Placeholder } from "../model/description.js";
import type { ColumnTypes } from "./columns.js";
import type { DescribedText } from "./describe.js";
import { takesNull } from "./null-uses.js";
import { orNull, print, type TypeMember, type TypeText, Undecided } from "./type-text.js";

/** What one place in the SQL asks of the value at a path. A test for NULL asks for no type. */
export interface Use {
  readonly path: readonly string[];
  readonly type?: TypeText;
  /** The server could not tell, so any other use knows better. */
  readonly isGuess?: boolean;
  /** The SQL means something by a NULL at this path. */
  readonly takesNull?: boolean;
  /** The properties of a whole object. */
  readonly members?: readonly TypeMember[];
}

export function usesIn({ text, description, sites }: DescribedText, types: ColumnTypes): Use[] {
  const valueUse = ({ path, span, role, type, inferredType, assumedText }: Placeholder): Use => {
    if (role === "nullTest") return { path, takesNull: true };
    // The server counts rows in bigint, which nobody wants to pass.
    const isCount = /\b(?:limit|offset|fetch\s+(?:first|next))[\s(]*$/i.test(text.slice(0, span.start));
    const own = isCount ? "number" : types.valueOf(inferredType ?? type);
    return { path, type: own, isGuess: assumedText, takesNull: takesNull(path, text) };
  };
  const upserted = [...text.matchAll(/=\s*excluded\.("[^"]+"|[\p{L}\d_$]+)/giu)].map(([, name]) =>
    name!.startsWith('"') ? name : name!.toLowerCase(),
  );
  const objectUses = sites.flatMap(({ command, objects, columns, assigned }): Use[] => {
    if (objects.length > 1) throw new Undecided("The SQL does not tell which columns belong to which patch.");
    const members = types.membersOf(columns).flatMap((member, index) => {
      const { name, sqlName, primaryKey, isFilled, notNull } = columns[index]!;
      // An upsert that assigns an absent value would wipe what is stored.
      if (command === "insert") return [{ ...member, optional: isFilled || !(notNull || upserted.includes(sqlName)) }];
      return primaryKey || assigned.includes(name) ? [] : [{ ...member, optional: true }];
    });
    return [{ path: objects[0]!.path, members }];
  });
  return [...description.placeholders.map(valueUse), ...objectUses];
}

export function isObjectUse({ path, members }: Use): boolean {
  return path.length > 0 || members !== undefined;
}

/** The type that serves all the uses of one value. Their paths start at that value. */
export function typeServing(uses: readonly Use[]): TypeText {
  const isNullable = uses.some((use) => !isObjectUse(use) && use.takesNull);
  return orNull(uses.some(isObjectUse) ? objectServing(uses) : valueServing(uses), isNullable);
}

function valueServing(uses: readonly Use[]): TypeText {
  const known = uses.filter(({ type, isGuess }) => type && !isGuess);
  const types = (known.length > 0 ? known : uses).flatMap(({ type }) => (type ? [type] : []));
  // A number binds to every numeric type.
  return types.find((type) => print(type) === "number") ?? types[0] ?? "unknown";
}

function objectServing(uses: readonly Use[]): TypeText {
  if (uses.some((use) => !isObjectUse(use) && use.type))
    throw new Undecided("The SQL uses it both as one value and as an object.");
  const members = new Map<string, TypeMember>();
  for (const member of uses.flatMap((use) => use.members ?? [])) {
    if (members.get(loose(member.name))?.optional !== false) members.set(loose(member.name), member);
  }
  const below = uses.filter(({ path }) => path.length > 0);
  for (const name of new Set(below.map(({ path }) => path[0]!))) {
    const own = below.filter(({ path }) => loose(path[0]!) === loose(name));
    const type = typeServing(own.map((use) => ({ ...use, path: use.path.slice(1) })));
    members.set(loose(name), { name, ...members.get(loose(name)), optional: false, type });
  }
  return { members: [...members.values()] };
}
