import { lowerFirst, upperFirst } from "../generator/model/export-names.js";
import type { StatementPlan, VariantPlan } from "../generator/model/plan.js";
import { allowsAbsence } from "../generator/model/properties.js";
import type { Piece } from "../generator/model/whole-objects.js";
import { BindWriter } from "./bind.js";
import { columnsLiteral } from "./columns.js";
import type { OutputFile } from "./file.js";
import type { LocalNamer } from "./identifiers.js";
import { resultArguments } from "./result.js";
import { arrow, call, entry, literal, member, object, sqlLiteral, switchOn } from "./syntax.js";

/** Writes one statement's constant, and the method that runs it. */
export class StatementWriter {
  private readonly file: OutputFile;
  private readonly dao: string;
  private readonly plan: StatementPlan;
  private readonly scope: LocalNamer;
  private readonly parameters: readonly string[];
  /** The variable for one item of each array of a batch or a COPY. */
  private readonly items: ReadonlyMap<number, string>;
  /** The array that a batch's Set is copied into. */
  private readonly copies: ReadonlyMap<number, string>;

  constructor(file: OutputFile, dao: string, plan: StatementPlan) {
    this.file = file;
    this.dao = dao;
    this.plan = plan;
    const { statement, zipped, splices, variants } = plan;
    const scope = file.identifiers.scope("session", "json", "index", "variant", "row");
    const sources = statement.action.kind === "copy" ? [0] : zipped;
    const used = [
      ...sources,
      ...[...splices, ...variants.flatMap(({ bindings }) => bindings)].map(({ parameter }) => parameter),
    ];
    this.scope = scope;
    this.parameters = statement.parameters.map(({ name = "input" }, position) =>
      scope(used.includes(position) || name.startsWith("_") ? name : `_${name}`),
    );
    this.items = new Map(sources.map((position) => [position, scope(singular(this.parameters[position]!))]));
    const sets = zipped.filter((position) => statement.parameters[position]!.use.type.kind === "set");
    this.copies = new Map(sets.map((position) => [position, scope(`${this.parameters[position]}Array`)]));
  }

  /** An arrow function. The DAO's own declaration gives its types. */
  method(): string {
    const { statement, splices, variants } = this.plan;
    const parameters = this.parameters.map((name, position) =>
      statement.parameters[position]!.rest ? `...${name}` : name,
    );
    const constant = this.declareConstant();
    // Anything else goes on as it is, for the executor to refuse.
    const copies = [...this.copies].map(([position, copy]) => {
      const set = this.parameters[position]!;
      return `const ${copy} = ${set} instanceof Set ? [...${set}] : (${set} as never);`;
    });
    if (splices.length === 0) return arrow(parameters, copies, this.run(variants[0]!, constant));
    const given = splices.map(({ name, texts, parameter, properties }) => {
      const value = properties.reduce(
        (owner, { name, read }) => member(owner, name, { hidden: read === "hidden", optional: true }),
        this.parameters[parameter]!,
      );
      return `[${literal(name)}, ${literal(texts)}, ${value}]`;
    });
    const splice = this.file.runtime(statement.returns.kind === "stream" ? "splicedStream" : "spliced");
    return arrow(
      parameters,
      copies,
      call(splice, literal(this.title), `[${given.join(", ")}]`, this.runVariant(constant)),
    );
  }

  private get title(): string {
    return `${this.dao}.${this.plan.statement.name}`;
  }

  /** Its text depends on which properties of a whole object are present. */
  private get isAssembled(): boolean {
    return this.plan.variants.some(({ pieces }) => pieces);
  }

  private declareConstant(): string {
    const { file } = this;
    const { statement, splices, variants } = this.plan;
    const hints = (word: string): string[] => [
      statement.name + word,
      lowerFirst(this.dao) + upperFirst(statement.name) + word,
    ];
    const sharedByVariants = (code: string): string =>
      splices.length === 0
        ? code
        : file.share(
            "statements",
            hints("Columns"),
            (name) => `const ${name}: ${file.runtimeType("Column")}[] = ${code};`,
          );
    const objects = variants.map(({ sql, pieces, columns, binary }) =>
      object({
        name: literal(this.title),
        sql: !this.isAssembled && sqlLiteral(sql),
        pieces: this.isAssembled && pieceLiteral(pieces ?? [sql]),
        columns: columns && sharedByVariants(columnsLiteral(file, columns, binary)),
      }).replace("{ ", "{\n"),
    );
    const type = file.runtimeType(this.isAssembled ? "Template" : "Statement");
    return splices.length === 0
      ? file.share("statements", hints("Statement"), (name) => `const ${name}: ${type} = ${objects[0]};`)
      : file.share("statements", hints("Statements"), (name) => `const ${name}: ${type}[] = [${objects.join(", ")}];`);
  }

  /** Most splices change neither parameters nor columns, and then one call serves all variants. */
  private runVariant(constant: string): string {
    const byCall = new Map<string, number[]>();
    for (const [index, variant] of this.plan.variants.entries()) {
      const code = this.run(variant, `${constant}[variant]!`);
      byCall.set(code, [...(byCall.get(code) ?? []), index]);
    }
    const cases = [...byCall].map(([result, values]) => ({ values, result }));
    return cases.length === 1
      ? arrow(["variant"], [], cases[0]!.result)
      : `(variant) => {\n${switchOn("variant", cases)}\n}`;
  }

  private run(variant: VariantPlan, constant: string): string {
    const { action, name, returns, parameters } = this.plan.statement;
    const hasRows = variant.result.kind === "rows";
    const binder = this.binder(variant);
    const rest = resultArguments(this.file, variant.result, name, action.kind === "batch");
    if (action.kind === "copy")
      return call(this.file.runtime("copy"), "session", constant, this.source(0), binder, ...rest);
    if (action.kind !== "batch") {
      const executor = returns.kind === "stream" ? "stream" : hasRows ? "query" : "update";
      const bound = `${constant}, ${binder}`;
      const sent = this.isAssembled ? `...${call(this.file.runtime("assemble"), "session", bound)}` : bound;
      return call(this.file.runtime(executor), "session", sent, ...rest);
    }
    const zipped = this.plan.zipped.map((position) =>
      entry(parameters[position]!.name ?? "items", this.source(position)),
    );
    const executor = returns.kind === "stream" ? "batchStream" : hasRows ? "batchQuery" : "batch";
    const bound = `${constant}, { ${zipped.join(", ")} }, ${binder}`;
    const sent = this.isAssembled ? `...${call(this.file.runtime("assembleEach"), bound)}` : bound;
    return call(this.file.runtime(executor), "session", sent, ...rest);
  }

  /** The items of a batch or a COPY. The executor refuses them if they are missing. */
  private source(position: number): string {
    if (this.copies.has(position)) return this.copies.get(position)!;
    return this.parameters[position]! + (allowsAbsence(this.plan.statement.parameters[position]!.use) ? "!" : "");
  }

  private binder({ bindings }: VariantPlan): string {
    const { action } = this.plan.statement;
    const writer = new BindWriter(this.file, this.scope);
    const values = bindings.map((binding) =>
      writer.binding(binding, this.items.get(binding.parameter) ?? this.parameters[binding.parameter]!),
    );
    const items = [...this.items].filter(([position]) => bindings.some(({ parameter }) => parameter === position));
    const json = writer.usesJson ? ["json"] : [];
    const result = `[${values.join(", ")}]`;
    if (action.kind === "copy") return arrow([this.items.get(0)!, ...json], [...writer.checks], result);
    if (action.kind !== "batch") return arrow(json, [...writer.checks], result);
    const picks = items.map(([position, item]) => `const ${item} = ${this.source(position)}[index]!;`);
    return arrow([picks.length > 0 ? "index" : "_index", ...json], [...picks, ...writer.checks], result);
  }
}

function pieceLiteral(piece: Piece): string {
  if (typeof piece === "string") return sqlLiteral(piece);
  if (typeof piece === "number") return literal(piece);
  if ("given" in piece) return object({ given: pieceLiteral(piece.given), otherwise: sqlLiteral(piece.otherwise) });
  return `[${piece.map(pieceLiteral).join(", ")}]`;
}

function singular(name: string): string {
  return /[^s]s$/.test(name) && !name.endsWith("ies") ? name.slice(0, -1) : "item";
}
