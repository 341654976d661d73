import { partsOfConversion, recordIn, type Conversion } from "../generator/model/conversion.js";
import { allowsAbsence } from "../generator/model/properties.js";
import type { OutputFile } from "./file.js";
import { scalarFunctions } from "./scalars.js";
import { storer } from "./store.js";
import { call, literal, object } from "./syntax.js";

/** Whether the encoder needs the call's JSON codec, as a variable named `json`. */
export function needsJson(conversion: Conversion): boolean {
  if (recordIn(conversion)) return true;
  return conversion.kind === "json" || conversion.kind === "byKind" || partsOfConversion(conversion).some(needsJson);
}

/** An expression for the function that turns a value that is not null into a parameter's text. */
export function encoder(file: OutputFile, conversion: Conversion): string {
  if (conversion.kind === "record" || recordIn(conversion)) return file.records.encoder(conversion);
  switch (conversion.kind) {
    case "scalar": {
      const { type } = conversion.use;
      const encode = file.runtime(scalarFunctions(conversion.scalar, file.plan.localTimestamps).encode);
      return type.kind === "literals" ? call(file.runtime("encodeOneOf"), literal(type.values), encode) : encode;
    }
    case "codec":
      return call(file.runtime("encodeWith"), `() => ${file.userValue(conversion.codec)}`);
    case "json":
      return call(
        file.runtime(conversion.binary ? "encodeBinaryJson" : "encodeJson"),
        "json",
        storer(file, conversion.use),
      );
    case "array": {
      const { element, elementUse, nested, delimiter } = conversion;
      const format = object({
        allowNull: allowsAbsence(elementUse) && "true",
        nested: nested && "true",
        delimiter: delimiter !== "," && literal(delimiter),
      });
      return call(file.runtime("encodeArray"), encoder(file, element), format);
    }
    case "temporal":
      return call(file.runtime("encodeTemporal"), literal(conversion.type.name));
    case "range":
      return call(file.runtime("encodeRange"), encoder(file, conversion.bound), conversion.isOrdered && "true");
    case "multirange":
      return call(file.runtime("encodeMultirange"), encoder(file, conversion.range));
    case "hstore":
      return call(
        file.runtime("encodeHstore"),
        encoder(file, conversion.value),
        conversion.valueUse.allowsNull && "true",
      );
    case "vector":
      return file.runtime(conversion.isHalf ? "encodeHalfVector" : "encodeVector");
    case "either": {
      // A codec cannot tell whether a value is of its type, so it is tried last.
      const members = conversion.members.toSorted((a, b) => Number(a.kind === "codec") - Number(b.kind === "codec"));
      return call(file.runtime("encodeEither"), ...members.map((member) => encoder(file, member)));
    }
    case "byKind":
      return call(file.runtime("encodeByKind"), "json", zoneArgument(file));
    case "asList":
      return call(file.runtime("encodeAsList"), encoder(file, conversion.list));
    case "presence":
      return file.runtime("encodePresence");
  }
}

/** For the runtime's functions that take the zone last, and assume UTC. */
export function zoneArgument(file: OutputFile): string | undefined {
  return file.plan.localTimestamps ? literal("local") : undefined;
}

/** The parameter's text that `@StoredAsJson({ empty })` writes for null. */
export function emptyText(conversion: Conversion): string | undefined {
  if (conversion.kind !== "json" || conversion.empty === undefined) return undefined;
  return literal(conversion.binary ? `\\x${Buffer.from(conversion.empty).toString("hex")}` : conversion.empty);
}
