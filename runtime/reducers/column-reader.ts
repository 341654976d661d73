import { MappingError } from "../errors.js";
import type { RowReader } from "../fold/children.js";
import { ValueError } from "../value-error.js";
import type { Field } from "../statement.js";
import type { Zone } from "../values/zone.js";
import { conversionOf } from "./column-types.js";
import { typeNameOf } from "./decoders.js";
import type { ColumnType } from "./types.js";

export function columnError(label: string, problem: string): MappingError {
  const error = new MappingError(`column "${label}" ${problem}`);
  error.column = label;
  return error;
}

/** Pairs a declared type with the type that the server reports. */
export function columnReader<T>(
  fields: readonly Field[],
  index: number,
  type: ColumnType<T>,
  zone: Zone,
): RowReader<T> {
  const { label, typeId } = fields[index]!;
  const conversion = conversionOf(type);
  const typeName = typeNameOf(typeId);
  const decode = conversion.decoder(typeName, zone);
  if (!decode) {
    const remedy = "Change the declared type, cast the column, or use a codec.";
    throw columnError(
      label,
      `has the type ${typeName ?? typeId}, which cannot be read as ${conversion.name}. ${remedy}`,
    );
  }
  const { whenNull } = conversion;
  if (!whenNull) return (row) => row.read(index, decode);
  return (row) => {
    try {
      return row.isNull(index) ? whenNull() : row.read(index, decode);
    } catch (error) {
      throw error instanceof ValueError ? row.refuse(index, error) : error;
    }
  };
}
