import { recordIn } from "../../model/conversion.js";
import type { FieldProjection } from "../../model/records.js";
import type { Columns } from "../columns.js";
import { builtInName } from "../conversion.js";
import { readsBinary } from "../expected-columns.js";

/** How SQL spells the types that can be read in binary. Any other spelling of one is a domain. */
const BINARY_TYPES = new Set([
  ...[
    "smallint",
    "integer",
    "bigint",
    "real",
    "double precision",
    "boolean",
    "text",
    "character varying",
    "character",
    "name",
  ],
  ...["date", "timestamp with time zone", "timestamp without time zone"],
]);

/** The built-in types whose cast to text differs from the text of a column. */
const OWN_CAST = new Set(["bool", "inet", "cidr", "char", "xml"]);

/** A record arrives in binary as a whole, so a field that the runtime cannot read in that format is sent as text. */
export function fieldFormat(
  columns: Columns,
  index: number,
  mayBeDomain: boolean,
): Pick<FieldProjection, "as"> & { type?: string } {
  const plans = columns.reads.map(({ plan }) => plan).filter((plan) => plan.index === index);
  const { type } = columns.at(index);
  const name = builtInName(type);
  if (plans.length === 0) return {};
  if (plans.some(({ conversion }) => recordIn(conversion))) return {};
  const isBinary = plans.every(
    (plan) =>
      readsBinary(plan, type, columns.context.localTimestamps) ||
      (plan.conversion.kind === "scalar" && plan.conversion.scalar === "boolean" && plan.use.type.kind !== "literals"),
  );
  if (isBinary) return { type: name!, as: mayBeDomain || !BINARY_TYPES.has(type.display) ? "base" : undefined };
  // An extension's type may have a cast of its own too.
  const hasOwnCast = type.kind === "scalar" && (name === undefined || OWN_CAST.has(name));
  return { type: "text", as: hasOwnCast ? "output" : "text" };
}
