import type { Conversion } from "../generator/model/conversion.js";
import type { ModulePlan } from "../generator/model/plan.js";
import type { EntityPlan } from "../generator/model/result-plan.js";
import type { ExportRef } from "../generator/model/types.js";
import { DIRECTIVES } from "./directives.js";
import { header } from "./header.js";
import { Identifiers } from "./identifiers.js";
import { Imports } from "./imports.js";
import { movedEntities } from "./moved-entities.js";
import { TypeNames } from "./type-names.js";

const SECTIONS = ["setup", "exports", "typeIds", "statements", "readers", "json", "conversions", "types"] as const;
type Section = (typeof SECTIONS)[number];

/** Records hold columns and columns hold records, so the templates of columns reach those of records through this. */
export interface RecordWriter {
  /** An expression for a column that is not NULL, and is a record or an array of them. */
  read(index: string, conversion: Conversion): string;
  /** An expression for the function that encodes such a value. It needs the variable `json`. */
  encoder(conversion: Conversion): string;
}

/** One output file, while it is being written. */
export class OutputFile {
  readonly plan: ModulePlan;
  readonly identifiers = new Identifiers();
  readonly types: TypeNames;
  readonly records: RecordWriter;
  /** The objects whose readers take the position of their first column. */
  readonly moved: ReadonlySet<EntityPlan>;
  private readonly imports: Imports;
  private readonly sections = new Map<Section, string[]>(SECTIONS.map((section) => [section, []]));
  private readonly byText = new Map<string, string>();
  private readonly byOwner = new Map<object, Map<string, string>>();
  private readonly unwritten: (() => void)[] = [];

  constructor(plan: ModulePlan, records: (file: OutputFile) => RecordWriter) {
    this.records = records(this);
    this.plan = plan;
    this.moved = movedEntities(plan);
    this.imports = new Imports(plan.module, this.identifiers, plan.runtime);
    this.types = new TypeNames(plan.module, {
      userType: (ref) => this.userType(ref),
      runtimeType: (name) => this.runtimeType(name),
      alias: (hint, type) => this.share("types", [hint], (name) => `type ${name} = ${type};`),
    });
  }

  runtime(name: string): string {
    return this.imports.runtime(name, true);
  }

  runtimeType(name: string): string {
    return this.imports.runtime(name, false);
  }

  userValue(ref: ExportRef): string {
    return this.imports.user(ref, true);
  }

  userType(ref: ExportRef): string {
    return this.imports.user(ref, false);
  }

  add(section: Section, code: string): void {
    this.sections.get(section)!.push(code);
  }

  /** Adds a declaration, unless the file has one with the same text. Returns its name. */
  share(section: Section, hints: readonly string[], declare: (name: string) => string): string {
    const text = declare("");
    let name = this.byText.get(text);
    if (name === undefined) {
      name = this.identifiers.global(...hints);
      this.byText.set(text, name);
      this.add(section, declare(name));
    }
    return name;
  }

  /** Adds one declaration for each owner and role. It is written later, so that types can be recursive, or a long chain. */
  once(section: Section, owner: object, role: string, hint: string, declare: (name: string) => string): string {
    const names = this.byOwner.get(owner) ?? new Map<string, string>();
    let name = names.get(role);
    if (name === undefined) {
      name = this.identifiers.global(hint);
      this.byOwner.set(owner, names.set(role, name));
      this.unwritten.push(() => this.add(section, declare(name!)));
    }
    return name;
  }

  render(): string {
    for (const write of this.unwritten) write();
    const top = [header(this.plan.module.file), ...DIRECTIVES].join("\n");
    return `${[top, this.imports.render(), ...[...this.sections.values()].flat()].join("\n\n")}\n`;
  }
}
