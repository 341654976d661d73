import type { Access } from "../generator/model/binding-plan.js";
import { recordIn, type Conversion, type RecordConversion } from "../generator/model/conversion.js";
import { lowerFirst } from "../generator/model/export-names.js";
import { allowsAbsence } from "../generator/model/properties.js";
import type { RecordPlans } from "../generator/model/record-plan.js";
import { BindWriter } from "./bind.js";
import { absentValue } from "./decode.js";
import type { OutputFile, RecordWriter } from "./file.js";
import { FoldWriter } from "./fold.js";
import { arrow, call, literal, object } from "./syntax.js";

export function recordWriter(file: OutputFile): RecordWriter {
  const plans = (): RecordPlans[] =>
    file.plan.daos
      .flatMap(({ statements }) => statements)
      .flatMap(({ variants }) => variants.flatMap(({ records }) => records ?? []));
  /** Inside a record, which travels as JSON, an array is JSON too. */
  let depth = 0;

  function recordType(record: RecordConversion): string {
    const { node, fields } = plans().flatMap(({ reads }) => reads.get(record) ?? [])[0]!;
    const word = file.types.word(record.use);
    const code = call(file.runtime("recordType"), literal(fields), new FoldWriter(file, "record").reader(node));
    return file.share(
      "conversions",
      [`${lowerFirst(word)}Record`],
      (name) => `const ${name} = /* @__PURE__ */ ${code};`,
    );
  }

  function read(index: string, conversion: Conversion): string {
    const record = recordIn(conversion)!;
    if (conversion.kind !== "array") return call(file.runtime("readRecord"), "row", index, recordType(record));
    let [innermost, dimensions] = [conversion, 1];
    for (; innermost.element.kind === "array"; dimensions++) innermost = innermost.element;
    const format = object({
      whenNull: allowsAbsence(innermost.elementUse) && absentValue(innermost.elementUse),
      dimensions: dimensions > 1 && `${dimensions}`,
    });
    const items = call(file.runtime("readRecords"), "row", index, recordType(record), format);
    const typed = dimensions > 1 ? `(${items} as unknown as ${file.types.of(conversion.elementUse)}[])` : items;
    return conversion.as === "set" ? `new Set(${typed})` : typed;
  }

  function recordEncoder(record: RecordConversion): string {
    const fields = plans()
      .map(({ writes }) => writes.get(record))
      .find((found) => found !== undefined)!;
    const scope = file.identifiers.scope("json");
    const item = scope(file.types.word(record.use));
    const writer = new BindWriter(file, scope);
    const value = (access: Access): string => writer.binding({ parameter: 0, access }, item);
    depth++;
    const entries = fields.map(
      ({ name, access, isJson }) => `[${literal(name)}, ${value(access)}${isJson ? ', "json"' : ""}]`,
    );
    depth--;
    const fieldsOf = arrow([`${item}: ${file.types.of(record.use)}`], [...writer.checks], `[${entries.join(", ")}]`);
    const json = `${writer.usesJson ? "json" : "_json"}: ${file.runtimeType("JsonCodec")}`;
    const declare = (name: string): string =>
      `function ${name}(${json}): (value: unknown) => string {\nreturn ${call(file.runtime("encodeRecord"), fieldsOf)};\n}`;
    return call(file.share("conversions", [`${lowerFirst(file.types.word(record.use))}Encoder`], declare), "json");
  }

  function encoder(conversion: Conversion): string {
    if (conversion.kind === "asList") return call(file.runtime("encodeAsList"), encoder(conversion.list));
    if (conversion.kind !== "array") return recordEncoder(recordIn(conversion)!);
    const format = object({
      allowNull: allowsAbsence(conversion.elementUse) && "true",
      nested: conversion.nested && "true",
    });
    return call(file.runtime(depth > 0 ? "encodeRecords" : "encodeArray"), encoder(conversion.element), format);
  }

  return { read, encoder };
}
