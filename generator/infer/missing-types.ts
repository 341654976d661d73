import path from "node:path";
import type { ImportStyle, UntypedStatement } from "../model/declarations.js";
import type { Describer } from "../model/description.js";
import type { Diagnostic, SourceEdit } from "../model/diagnostic.js";
import { runtimeFileIn } from "../model/runtime-copy.js";
import type { CodeSettings } from "../model/settings.js";
import type { TypeSlot } from "../model/untyped.js";
import { PropertyNames } from "../plan/names.js";
import { ColumnTypes } from "./columns.js";
import { columnsOfTable, type DescribedText, describeTexts } from "./describe.js";
import { copySourceOf, parameterTypeOf } from "./parameter-types.js";
import { usesIn } from "./parameter-uses.js";
import { resultTypeOf } from "./return-type.js";
import { importsOf, print, type TypeText, Undecided } from "./type-text.js";

/** A diagnostic for each type that a statement lacks, with a fix that adds it, or else the reason why there is none. */
export async function missingTypes(
  statement: UntypedStatement,
  describer: Describer,
  settings: CodeSettings,
  importStyle: ImportStyle,
): Promise<Diagnostic[]> {
  const { action, source, returnSlot, parameterSlots } = statement;
  // Mistakes are reported when the statement is planned.
  const context = { subject: "", names: new PropertyNames(settings, () => {}), localTimestamps: false, report() {} };
  const texts = async (): Promise<DescribedText[]> =>
    action.kind === "copy" ? [] : describeTexts(statement, action.sql, describer, context);

  async function returnType(): Promise<TypeText> {
    const types = new ColumnTypes(settings, statement.notNull);
    const descriptions = action.kind === "copy" ? [undefined] : (await texts()).map((text) => text.description);
    const results = await Promise.all(descriptions.map((description) => resultTypeOf(statement, description, types)));
    if (new Set(results.map((result) => print(result))).size > 1)
      throw new Undecided("The result differs between the texts of its splices.");
    return ["Promise<", results[0]!, ">"];
  }

  async function parameterType(position: number): Promise<TypeText> {
    const types = new ColumnTypes(settings);
    if (action.kind !== "copy") {
      const uses = (await texts()).flatMap((text) => usesIn(text, types));
      return parameterTypeOf(statement, position, uses, context);
    }
    if (position > 0) throw new Undecided("@SqlCopy takes one parameter.");
    const listed = action.columns?.map(({ value }) => value);
    return copySourceOf(await columnsOfTable(action.table.value, describer), listed, types);
  }

  async function diagnose(slot: TypeSlot, inferring: Promise<TypeText>): Promise<Diagnostic> {
    const { diagnostic, location, brackets = [] } = slot;
    try {
      const type = await inferring;
      const annotation = { location, text: `: ${print(type, source)}` };
      const typed = slot === returnSlot ? [...brackets, annotation] : brackets.toSpliced(1, 0, annotation);
      const edits = [...importEdits(type), ...typed];
      // A menu and a remedy have room only for the start of a long type.
      const brief = print(type).replace(/^(.{90}).{10,}$/su, "$1…");
      const title = `Add the type ${brief}`;
      const remedy = `${diagnostic.remedy} \`sqlmap fix\` adds ${brief}.`;
      return { ...diagnostic, remedy, fixes: [{ title, edits, addsType: { digest: source.digest } }] };
    } catch (thrown) {
      if (!(thrown instanceof Undecided)) throw thrown;
      return { ...diagnostic, remedy: `${diagnostic.remedy} \`sqlmap fix\` cannot add it. ${thrown.message}` };
    }
  }

  function importEdits(type: TypeText): SourceEdit[] {
    const from = JSON.stringify(runtimeSpecifier(source.importsAt.file, settings.runtime, importStyle));
    return [...new Set(importsOf(type))]
      .filter((name) => !source.importedNames.includes(name))
      .map((name) => ({ location: source.importsAt, text: `import type { ${name} } from ${from};\n` }));
  }

  return Promise.all([
    ...parameterSlots.flatMap((slot, position) => (slot ? [diagnose(slot, parameterType(position))] : [])),
    ...(returnSlot ? [diagnose(returnSlot, returnType())] : []),
  ]);
}

function runtimeSpecifier(file: string, folder: string | undefined, style: ImportStyle): string {
  if (folder === undefined) return "sqlmap";
  const relative = path.relative(path.dirname(file), runtimeFileIn(folder, "index")).replaceAll(path.sep, "/");
  return (relative.startsWith("../") ? relative : `./${relative}`).replace(
    /\.ts$/,
    style === "bare" ? "" : `.${style}`,
  );
}
