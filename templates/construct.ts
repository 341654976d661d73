import type { EntityType, PropertyModel, TypeUse } from "../generator/model/types.js";
import type { OutputFile } from "./file.js";
import type { LocalNamer } from "./identifiers.js";
import { call, entry, isIdentifier, literal, member } from "./syntax.js";

export interface FieldValue {
  readonly property: PropertyModel;
  readonly expression: string;
  /** The values of the expression for which the property is left unset. */
  readonly unsetWhen?: readonly string[];
}

/** Code that gives a value: some statements, then an expression. */
export interface Block {
  readonly statements: readonly string[];
  readonly result: string;
}

export function bodyOf({ statements, result }: Block): string {
  return [...statements, `return ${result};`].join("\n");
}

/** An absent value leaves an optional property out, which is also what `exactOptionalPropertyTypes` asks for. */
export function leftOutWhenAbsent({ use, omissible, hasDefault }: PropertyModel): boolean {
  return omissible && !hasDefault && use.allowsUndefined && !use.allowsNull;
}

/** Builds an object or an instance. Rows, JSON and mappers all do it this way. */
export function construct(
  file: OutputFile,
  use: TypeUse,
  entity: EntityType,
  values: readonly FieldValue[],
  scope: LocalNamer,
): Block {
  const statements: string[] = [];
  const fields = values.map((value) => {
    if (!value.unsetWhen?.length || isIdentifier(value.expression)) return value;
    const local = scope(value.property.name);
    statements.push(`const ${local} = ${value.expression};`);
    return { ...value, expression: local };
  });
  const { construction } = entity;
  const isLater = ({ property, unsetWhen }: FieldValue): boolean =>
    construction.kind === "class" ? property.write.kind === "assign" : Boolean(unsetWhen?.length);
  const first = fields.filter((field) => !isLater(field));
  const created =
    construction.kind === "class"
      ? instance(file, use, entity, construction, first)
      : objectLiteral(file, use, entity, first);
  const later = fields.filter(isLater);
  if (later.length === 0) return { statements, result: created };

  const type = file.types.of(use);
  const local = scope(file.types.word(use));
  const localType = construction.kind === "class" ? type : `${file.runtimeType("Writable")}<${type}>`;
  statements.push(`const ${local}: ${localType} = ${created};`);
  for (const field of later) {
    const assignment = construction.kind === "class" ? assign(file, local, type, field) : set(local, field);
    statements.push(field.unsetWhen?.length ? `if (${isSet(field)}) ${assignment}` : assignment);
  }
  return { statements, result: local };
}

function isSet({ expression, unsetWhen = [] }: FieldValue): string {
  return unsetWhen.map((unset) => `${expression} !== ${unset}`).join(" && ");
}

function objectLiteral(file: OutputFile, use: TypeUse, entity: EntityType, fields: readonly FieldValue[]): string {
  const code = `{ ${fields.map(({ property, expression }) => entry(property.name, expression)).join(", ")} }`;
  const isWhole = entity.ignored.length === 0 && entity.properties.every(({ write }) => write.kind !== "none");
  return isWhole ? code : `${code} as Partial<${file.types.of(use)}> as ${file.types.of(use)}`;
}

function instance(
  file: OutputFile,
  use: TypeUse,
  entity: EntityType,
  { ref, creator }: EntityType["construction"] & { kind: "class" },
  fields: readonly FieldValue[],
): string {
  const args: (string | string[] | undefined)[] = [];
  for (const property of entity.properties) {
    const { write } = property;
    if (write.kind !== "argument") continue;
    const field = fields.find((one) => one.property === property);
    if (write.key === undefined) args[write.position] = field ? plainArgument(field) : absentArgument(property);
    else ((args[write.position] ??= []) as string[]).push(...(field ? [keyedArgument(write.key, field)] : []));
  }
  const spelled = Array.from(args, (arg) =>
    Array.isArray(arg) ? `{ ${arg.join(", ")} }` : (arg ?? "undefined as never"),
  );
  const base = file.userValue(ref);
  const created = call(creator === undefined ? `new ${base}` : member(base, creator), ...spelled);
  // The type may say more than the class does, as `Movie & { rank: number }` has it.
  return file.types.of(use) === base ? created : `${created} as ${file.types.of(use)}`;
}

/** A field can have an initializer while the parameter of the same name has none. */
function absentArgument({ use, hasDefault }: PropertyModel): string {
  return use.allowsUndefined || hasDefault ? "undefined" : "undefined as never";
}

function plainArgument(field: FieldValue): string {
  const isPassedOn = (field.unsetWhen ?? []).every((unset) => unset === "undefined");
  return isPassedOn ? field.expression : `${isSet(field)} ? ${field.expression} : undefined`;
}

function keyedArgument(key: string, field: FieldValue): string {
  const code = entry(key, field.expression);
  return field.unsetWhen?.length ? `...(${isSet(field)} && { ${code} })` : code;
}

function set(owner: string, { property: { name }, expression }: FieldValue): string {
  if (name !== "__proto__") return `${member(owner, name)} = ${expression};`;
  const descriptor = `{ value: ${expression}, writable: true, enumerable: true, configurable: true }`;
  return `Object.defineProperty(${owner}, ${literal(name)}, ${descriptor});`;
}

/** Sets an instance's member, whatever its modifiers say. */
function assign(file: OutputFile, owner: string, type: string, field: FieldValue): string {
  const { name, write, use, omissible } = field.property;
  // An optional property's type may not take the undefined that must replace its initial value.
  const clears = omissible && use.allowsUndefined && !use.allowsNull && !field.unsetWhen?.includes("undefined");
  const access = write.kind === "assign" ? write.access : "public";
  if (name !== "__proto__" && (access === "hidden" || clears)) {
    return `(${owner} as unknown as ${file.runtimeType("Fields")})[${literal(name)}] = ${field.expression};`;
  }
  return set(access === "readonly" ? `(${owner} as ${file.runtimeType("Writable")}<${type}>)` : owner, field);
}
