// What the embedded and the live engine share. Both drivers give the server's messages the same shape.
import { quote } from "../sql/identifiers.js";
import type { RawDescription, Refusal } from "./engine.js";

interface ServerError {
  readonly code?: string | undefined;
  readonly message: string;
  readonly detail?: string | undefined;
  readonly hint?: string | undefined;
  readonly position?: string | undefined;
}

export interface ServerField {
  readonly name: string;
  readonly dataTypeID: number;
  readonly tableID: number;
  readonly columnID: number;
}

export function toRefusal({ code = "XX000", message, detail, hint, position }: ServerError): Refusal {
  return {
    ok: false,
    code,
    message,
    ...(detail && { detail }),
    ...(hint && { hint }),
    ...(position && { position: Number(position) }),
  };
}

export function toDescription(parameterTypes: readonly number[], fields: readonly ServerField[]): RawDescription {
  // Ids are unsigned, and pass 2^31 on an old server, but the drivers read some of them as signed.
  return {
    ok: true,
    parameterTypes: parameterTypes.map((id) => id >>> 0),
    fields: fields.map((field) => ({
      name: field.name,
      typeId: field.dataTypeID >>> 0,
      tableId: field.tableID >>> 0,
      columnId: field.columnID,
    })),
  };
}

/** The value of the `search_path` setting. */
export function searchPathValue(schemas: readonly string[]): string {
  return schemas.map(quote).join(", ");
}
