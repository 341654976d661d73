import { upperFirst } from "../generator/model/export-names.js";
import type { ChildPlan, EntityPlan, FieldPlan, NodePlan, UnionPlan } from "../generator/model/result-plan.js";
import type { TypeUse } from "../generator/model/types.js";
import { bodyOf, construct } from "./construct.js";
import { absentValue, readColumn } from "./decode.js";
import type { OutputFile } from "./file.js";
import {
  finished,
  isAbsent,
  isBranch,
  isGathered,
  positionOf,
  readsRow,
  sentPresence,
  treeColumns,
  typeOf,
  valueOf,
} from "./fold-parts.js";
import { firstColumnOf } from "./moved-entities.js";
import { call, literal, switchOn } from "./syntax.js";

/** Writes the functions that make one statement's results from its rows. */
export class FoldWriter {
  private readonly file: OutputFile;
  private readonly statement: string;

  constructor(file: OutputFile, statement: string) {
    this.file = file;
    this.statement = statement;
  }

  /** A function that makes a whole value from one row. */
  reader(node: NodePlan, word = this.statement): string {
    if (node.kind === "column") return `(row) => ${readColumn(this.file, node, word)}`;
    if (node.kind === "entity" && this.file.moved.has(node)) return this.movedReader(node);
    const body =
      node.kind === "union" ? this.chooseVariant(node, (variant) => this.reader(variant)) : this.readEntity(node);
    return this.declare("read", node, this.file.types.of(node.use), body);
  }

  /** A function that starts a value from its first row, and returns the `Branch` to which its rows are added. `tree` is the type of a tree's objects. */
  opener(node: EntityPlan | UnionPlan, tree?: TypeUse): string {
    const body =
      node.kind === "union"
        ? this.chooseVariant(node, (variant) => this.opener(variant, tree))
        : this.branchClass(node, tree);
    const branch = this.file.runtimeType(tree ? "TreeBranch" : "Branch");
    return this.declare("open", node, `${branch}<${this.file.types.of(tree ?? node.use)}>`, body);
  }

  /** A further position gets a function of its own, since a closure would be made again for each parent. */
  private movedReader(node: EntityPlan): string {
    const first = firstColumnOf(node);
    const type = this.file.types.of(node.use);
    const read = this.declare("read", node, type, this.readEntity(node, first), ", first = 0");
    if (first === 0) return read;
    const row = `row: ${this.file.runtimeType("Row")}`;
    const declare = (name: string): string => `function ${name}(${row}): ${type} {\nreturn ${read}(row, ${first});\n}`;
    return this.file.share("readers", [`${read}At${first}`], declare);
  }

  private declare(verb: string, node: EntityPlan | UnionPlan, type: string, body: string, more = ""): string {
    const hint = verb + this.file.types.word(node.use);
    const row = `${readsRow(node, verb === "open") ? "row" : "_row"}: ${this.file.runtimeType("Row")}`;
    const hints = [hint, `${hint}For${upperFirst(this.statement)}`];
    return this.file.share("readers", hints, (name) => `function ${name}(${row}${more}): ${type} {\n${body}\n}`);
  }

  private chooseVariant({ tag, variants, use }: UnionPlan, functionFor: (variant: EntityPlan) => string): string {
    const cases = variants.map(({ values, node }) => ({ values, result: call(functionFor(node), "row") }));
    return switchOn(readColumn(this.file, tag, `${this.file.types.word(use)}Tag`), cases);
  }

  /** With `first`, positions are counted from that column, which the variable `first` holds. */
  private readEntity(node: EntityPlan, first?: number): string {
    const values = node.fields.map((field) => valueOf(field, this.fromOneRow(field, first)));
    return bodyOf(
      construct(
        this.file,
        node.use,
        node.entity,
        values,
        this.file.identifiers.scope("row", ...(first === undefined ? [] : ["first"])),
      ),
    );
  }

  private fromOneRow({ property, source }: FieldPlan, first?: number): string {
    if (source.kind === "column") return readColumn(this.file, source, property.name, positionOf(source, first));
    if (source.kind !== "end") {
      const child = call(this.reader(source.node), "row");
      return source.presence.length > 0 ? `${isAbsent(source)} ? ${absentValue(property.use)} : ${child}` : child;
    }
    const { kind } = property.use.type;
    return kind === "set" ? "new Set()" : kind === "array" || kind === "iterable" ? "[]" : absentValue(property.use);
  }

  /**
   * A class, not closures: a fold makes one for each parent, and closures cost several times as much to make and call.
   */
  private branchClass(node: EntityPlan, tree: TypeUse | undefined): string {
    const { file } = this;
    const fieldNamed = file.identifiers.scope("constructor", "add", "finish", ...(tree ? ["isChildless"] : []));
    const hasSubtree = node.fields.some(({ source }) => "isSubtree" in source);
    const [fields, opening, adding]: [string[], string[], string[]] = [[], [], []];
    const scope = file.identifiers.scope();
    const children = hasSubtree ? scope("children") : "";
    const values = node.fields.map((field) => {
      const { property, source } = field;
      if ("isSubtree" in source)
        return { property, expression: property.use.type.kind === "set" ? `new Set(${children})` : children };
      if (source.kind === "end") return valueOf(field, this.fromOneRow(field));
      const name = fieldNamed(property.name);
      if (!isGathered(source)) {
        fields.push(`private readonly ${name}: ${typeOf(file, property.use)};`);
        opening.push(`this.${name} = ${this.fromOneRow(field)};`);
        return valueOf(field, `this.${name}`);
      }
      fields.push(`private readonly ${name} = ${this.gatherer(source, property.name)};`);
      adding.push(this.addRow(`this.${name}`, source));
      return valueOf(field, finished(`this.${name}`, field, source));
    });
    const row = `row: ${file.runtimeType("Row")}`;
    if (tree && !hasSubtree) fields.push("readonly isChildless = true;");
    const parameter = tree && hasSubtree ? `${children}: ${file.types.of(tree)}[]` : "";
    const built = construct(file, node.use, node.entity, values, scope);
    const members = [
      fields.join("\n"),
      opening.length > 0 && `constructor(${row}) {\n${opening.join("\n")}\n}`,
      `add(${adding.length > 0 ? row : ""}): void {\n${adding.join("\n")}\n}`,
      `finish(${parameter}): ${file.types.of(node.use)} {\n${bodyOf(built)}\n}`,
    ];
    const body = members.filter((member) => member).join("\n\n");
    const word = file.types.word(node.use);
    const name = file.share(
      "readers",
      [`${word}Branch`, `${word}BranchFor${upperFirst(this.statement)}`],
      (name) => `class ${name} {\n${body}\n}`,
    );
    return `return new ${name}(${opening.length > 0 ? "row" : ""});`;
  }

  private gatherer({ kind, node, key, tree }: ChildPlan, word: string): string {
    if (tree && node.kind !== "column")
      return call(`new ${this.file.runtime("Forest")}`, treeColumns(tree), this.opener(node, node.use));
    const isLeaf = node.kind === "column" || !isBranch(node);
    const gatherer = kind === "many" ? (isLeaf ? "Leaves" : "Branches") : isLeaf ? "OneLeaf" : "OneBranch";
    const read = node.kind === "column" || isLeaf ? this.reader(node, word) : this.opener(node);
    return call(`new ${this.file.runtime(gatherer)}`, read, kind === "one" && key.length > 0 && `${key[0]}`);
  }

  private addRow(local: string, child: ChildPlan): string {
    const key = child.compared;
    const presence = sentPresence(child);
    const keyCode = child.tree
      ? undefined
      : key.length > 1
        ? call(this.file.runtime("keyOf"), "row", literal(key))
        : key.length === 1
          ? `row.key(${key[0]})`
          : "null";
    const add = `${call(`${local}.add`, keyCode, "row")};`;
    return presence.length > 0 ? `if (${presence.map((index) => `!row.isNull(${index})`).join(" || ")}) ${add}` : add;
  }
}
