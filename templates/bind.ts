import type { Access, BindingPlan } from "../generator/model/binding-plan.js";
import { allowsAbsence } from "../generator/model/properties.js";
import { emptyText, encoder, needsJson } from "./encode.js";
import type { OutputFile } from "./file.js";
import type { LocalNamer } from "./identifiers.js";
import { arrow, call, literal, member } from "./syntax.js";

/** Writes the expressions that encode one call's arguments, and gathers the checks that must come before them. */
export class BindWriter {
  readonly checks = new Set<string>();
  usesJson = false;
  private absent: "null" | "undefined" = "null";
  private readonly file: OutputFile;
  private readonly scope: LocalNamer;

  constructor(file: OutputFile, scope: LocalNamer) {
    this.file = file;
    this.scope = scope;
  }

  /** An absent property of a whole object gives `undefined`, so that it is left out of the SQL. */
  binding({ access, whenAbsent }: BindingPlan, argument: string): string {
    this.absent = whenAbsent ? "undefined" : "null";
    return this.write(access, argument);
  }

  /** `guards` are the conditions under which `value` is reached. */
  private write(access: Access, value: string, guards: readonly string[] = []): string {
    if (access.kind === "value") return this.writeValue(access, value);
    const { use, name } = access;
    if (!use.allowsUndefined) {
      this.check(
        call(this.file.runtime(use.allowsNull ? "checkDefined" : "checkPresent"), value, literal(name)),
        guards,
      );
    }
    if (this.absent === "undefined") this.check(call(this.file.runtime("checkObject"), value, literal(name)), guards);
    if (!allowsAbsence(use)) return this.writeInside(access, value, guards);
    // The compiler does not narrow what is reached through a cast.
    const present = value.startsWith("(") ? `${value}!` : value;
    return `${value} ? ${this.writeInside(access, present, [...guards, value])} : ${this.absent}`;
  }

  private check(code: string, guards: readonly string[]): void {
    this.checks.add(guards.length > 0 ? `if (${guards.join(" && ")}) ${code};` : `${code};`);
  }

  private writeInside(access: Exclude<Access, { kind: "value" }>, owner: string, guards: readonly string[]): string {
    if (access.kind === "property") {
      return this.write(
        access.next,
        member(owner, access.property.name, { hidden: access.property.read === "hidden" }),
        guards,
      );
    }
    if (access.kind === "variants") return this.writeVariants(access, owner, guards);
    const inner = new BindWriter(this.file, this.scope);
    const item = this.scope("item");
    const result = inner.write(access.next, item);
    this.usesJson ||= inner.usesJson;
    const delimiter = access.delimiter !== "," && literal(access.delimiter);
    return call(
      this.file.runtime("bindEach"),
      owner,
      literal(access.name),
      arrow([item], [...inner.checks], result),
      delimiter,
    );
  }

  private writeVariants(access: Access & { kind: "variants" }, owner: string, guards: readonly string[]): string {
    const { use, name, discriminant, variants } = access;
    const tag = member(owner, discriminant);
    const all = use.type.kind === "union" ? use.type.variants.flatMap(({ values }) => values) : [];
    this.check(call(this.file.runtime("checkVariant"), tag, literal(`${name}.${discriminant}`), literal(all)), guards);
    const branches = variants.map(({ values, next }) => {
      const test = call(this.file.runtime("isOneOf"), tag, ...values.map(literal));
      // The union's own check has covered the object.
      const inside = this.writeInside(
        next as Exclude<Access, { kind: "value" }>,
        `(${owner} as ${this.file.types.of(next.use)})`,
        [...guards, test],
      );
      return `${test} ? ${inside} : `;
    });
    return `${branches.join("")}${this.absent}`;
  }

  private writeValue({ use, name, conversion }: Access & { kind: "value" }, value: string): string {
    this.usesJson ||= needsJson(conversion);
    const empty = emptyText(conversion);
    const isLeftOut = use.allowsUndefined && this.absent === "undefined";
    const bind = use.allowsUndefined && !isLeftOut ? "bindOptional" : use.allowsNull || empty ? "bindNullable" : "bind";
    const bound = call(this.file.runtime(bind), value, literal(name), encoder(this.file, conversion));
    const code = empty ? `${bound} ?? ${empty}` : bound;
    return isLeftOut ? `${value} === undefined ? undefined : ${code}` : code;
  }
}
