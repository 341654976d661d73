import path from "node:path";
import { compareText } from "../generator/model/compare-text.js";
import type { ModuleModel } from "../generator/model/declarations.js";
import { runtimeFileIn } from "../generator/model/runtime-copy.js";
import type { ExportRef } from "../generator/model/types.js";
import type { Identifiers } from "./identifiers.js";
import { literal, member, typeKey } from "./syntax.js";

interface Imported {
  readonly local: string;
  isValue: boolean;
}

/** The import statements of one file: just what its code has asked for. */
export class Imports {
  private readonly module: ModuleModel;
  private readonly identifiers: Identifiers;
  private readonly runtimeSpecifier: string;
  private readonly bySpecifier = new Map<string, Map<string, Imported>>();

  constructor(module: ModuleModel, identifiers: Identifiers, runtimeFolder: string | undefined) {
    this.module = module;
    this.identifiers = identifiers;
    this.runtimeSpecifier =
      runtimeFolder === undefined ? "sqlmap/runtime" : this.specifierOf(runtimeFileIn(runtimeFolder, "generated"));
  }

  runtime(name: string, isValue: boolean): string {
    return this.add(this.runtimeSpecifier, name, name, isValue);
  }

  user(ref: ExportRef, isValue: boolean): string {
    const specifier = "package" in ref.from ? ref.from.package : this.specifierOf(ref.from.file);
    return ref.members.reduce(
      (owner, name) => member(owner, name),
      this.add(specifier, ref.exportName, ref.localName, isValue),
    );
  }

  render(): string {
    const isRelative = (specifier: string): number => Number(specifier.startsWith("."));
    return [...this.bySpecifier]
      .sort(([a], [b]) => isRelative(a) - isRelative(b) || compareText(a, b))
      .map(([specifier, names]) => {
        const hasValue = [...names.values()].some(({ isValue }) => isValue);
        const list = [...names]
          .sort(([a], [b]) => compareText(a.toLowerCase(), b.toLowerCase()) || compareText(a, b))
          .map(
            ([name, { local, isValue }]) =>
              `${hasValue && !isValue ? "type " : ""}${name === local ? name : `${typeKey(name)} as ${local}`}`,
          );
        return `import ${hasValue ? "" : "type "}{ ${list.join(", ")} } from ${literal(specifier)};`;
      })
      .join("\n");
  }

  private add(specifier: string, name: string, hint: string, isValue: boolean): string {
    const names = this.bySpecifier.get(specifier) ?? new Map<string, Imported>();
    const imported = names.get(name) ?? { local: this.identifiers.global(hint), isValue };
    imported.isValue ||= isValue;
    this.bySpecifier.set(specifier, names.set(name, imported));
    return imported.local;
  }

  private specifierOf(file: string): string {
    const relative = path.relative(path.dirname(this.module.file), file).replaceAll(path.sep, "/");
    const { importStyle } = this.module;
    const withExtension = relative.replace(
      /(\.d)?\.([cm]?)ts(x?)$/,
      (extension, declaration: string | undefined, format: string) => {
        if (importStyle === "ts" && !declaration) return extension;
        return importStyle === "bare" && !format ? "" : `.${format}js`;
      },
    );
    return withExtension.startsWith("../") ? withExtension : `./${withExtension}`;
  }
}
