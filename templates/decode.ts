import { upperFirst } from "../generator/model/export-names.js";
import { recordIn, type Conversion } from "../generator/model/conversion.js";
import type { ColumnPlan } from "../generator/model/result-plan.js";
import { allowsAbsence, isBranded } from "../generator/model/properties.js";
import type { TypeUse } from "../generator/model/types.js";
import type { OutputFile } from "./file.js";
import { reviver, withBrand } from "./revive.js";
import { temporalCall } from "./rich-types.js";
import { BYTE_READERS, scalarFunctions } from "./scalars.js";
import { call, isIdentifier, literal, object } from "./syntax.js";

export function absentValue(use: TypeUse): string {
  return use.allowsUndefined && !use.allowsNull ? "undefined" : "null";
}

/**
 * An expression for one column's value in `row`. `word` goes into the name of a decoder that it needs, and `index` is
 * an expression for its position.
 */
export function readColumn(file: OutputFile, column: ColumnPlan, word: string, index = `${column.index}`): string {
  const { use, conversion } = column;
  const value = readPresent(file, index, conversion, word);
  if (conversion.kind === "json" && conversion.empty !== undefined) {
    const empty = call(file.runtime("readEmpty"), "row", index, literal(conversion.empty), reviver(file, use));
    return `row.isNull(${index}) ? ${empty} : ${value}`;
  }
  return allowsAbsence(use) ? `row.isNull(${index}) ? ${absentValue(use)} : ${value}` : value;
}

function readPresent(file: OutputFile, index: string, conversion: Conversion, word: string): string {
  if (recordIn(conversion)) return file.records.read(index, conversion);
  if (conversion.kind === "scalar" && conversion.use.type.kind !== "literals") {
    const { method, decode } = scalarFunctions(conversion.scalar, file.plan.localTimestamps);
    let value = `row.${method}(${index})`;
    if (BYTE_READERS[decode]) value = call(file.runtime(BYTE_READERS[decode]), "row", index);
    else if (!method) value = `row.read(${index}, ${file.runtime(decode)})`;
    return isBranded(conversion.use) ? `(${value} as ${file.types.of(conversion.use)})` : value;
  }
  const code = decoder(file, conversion);
  // Built once, not for each row.
  const shared = isIdentifier(code)
    ? code
    : file.share("conversions", [`decode${upperFirst(word)}`], (name) => `const ${name} = ${code};`);
  return `row.read(${index}, ${shared})`;
}

function decoder(file: OutputFile, conversion: Conversion): string {
  switch (conversion.kind) {
    case "scalar": {
      const { use, scalar } = conversion;
      const decode = file.runtime(scalarFunctions(scalar, file.plan.localTimestamps).decode);
      if (use.type.kind === "literals") {
        return call(`${file.runtime("decodeOneOf")}<${file.types.of(use)}>`, literal(use.type.values), decode);
      }
      return withBrand(file, use, decode);
    }
    case "codec":
      return call(file.runtime("decodeWith"), `() => ${file.userValue(conversion.codec)}`);
    case "json": {
      const { use, binary, times, vectors } = conversion;
      const plain = reviver(file, use, vectors);
      const revive = times ? call(file.runtime("reviveTimes"), JSON.stringify(times), plain) : plain;
      return call(file.runtime(binary ? "decodeBinaryJson" : "decodeJson"), revive);
    }
    case "array": {
      const { element, elementUse, nested, delimiter, as } = conversion;
      const format = object({
        whenNull: allowsAbsence(elementUse) && absentValue(elementUse),
        nested: nested && "true",
        delimiter: delimiter !== "," && literal(delimiter),
      });
      const decode = call(file.runtime("decodeArray"), decoder(file, element), format);
      return as === "set" ? call(file.runtime("decodeSet"), decode) : decode;
    }
    case "temporal":
      return withBrand(file, conversion.use, temporalCall(file, "decodeTemporal", conversion.type));
    case "range":
      return call(file.runtime("decodeRange"), decoder(file, conversion.bound));
    case "multirange": {
      const decode = call(file.runtime("decodeMultirange"), decoder(file, conversion.range));
      return conversion.as === "set" ? call(file.runtime("decodeSet"), decode) : decode;
    }
    case "hstore": {
      const { value, valueUse } = conversion;
      const format = object({ whenNull: allowsAbsence(valueUse) && absentValue(valueUse) });
      return call(file.runtime("decodeHstore"), decoder(file, value), format);
    }
    case "vector": {
      const { use } = conversion;
      if (use.type.kind === "floats") return withBrand(file, use, file.runtime("decodeFloats"));
      const decode = file.runtime("decodeVector");
      const isPlain = use.text === "number[]";
      return isPlain ? decode : call(`${file.runtime("branded")}<${file.types.of(use)}>`, decode);
    }
    default:
      throw new Error(`A ${conversion.kind} conversion only binds.`);
  }
}
