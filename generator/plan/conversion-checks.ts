import type { PgType } from "../model/pg-type.js";
import type { Conversion } from "../model/conversion.js";
import type { PlanContext } from "./context.js";
import { conversionsIn } from "./conversion.js";
import { type Direction, jsonObstacle } from "./json.js";
import type { Problem } from "./problems/problem.js";
import { notJson, uncoveredLabels, unknownLabels } from "./problems/types.js";

export interface Pairing {
  readonly conversion: Conversion;
  readonly type: PgType;
  readonly direction: Direction;
  /** For messages: `Movie.rating`, or `:rating`. */
  readonly target: string;
  /** Whether the statement may rule out some of an enum's labels. */
  readonly mayNarrow?: (type: PgType) => boolean;
}

/** What is wrong with a pairing whose outermost types fit. */
export function pairingProblem(pairing: Pairing, { subject, names }: PlanContext): Problem | undefined {
  for (const part of conversionsIn(pairing.conversion)) {
    const obstacle = part.kind === "json" && jsonObstacle(part.use, pairing.direction, names);
    if (obstacle) return notJson(subject, pairing.target, obstacle);
    if (part.kind === "scalar" && part.use.type.kind === "literals") {
      return labelProblem(part.use.type.values, pairing, subject);
    }
  }
  return undefined;
}

function innermost(type: PgType): PgType {
  const inner = type.kind === "array" ? type.element : (type.range ?? type.subtype);
  return inner ? innermost(inner) : type;
}

function labelProblem(values: readonly unknown[], pairing: Pairing, subject: string): Problem | undefined {
  const type = innermost(pairing.type);
  if (type.kind !== "enum" || values.length === 0) return undefined;
  const { labels } = type;
  const target = `${subject}: ${pairing.target}`;
  const unknown = values.filter((value) => !labels.includes(value as string));
  const uncovered = labels.filter((label) => !values.includes(label));
  // A type that is wider than the enum is safe to read, and one that is narrower is safe to write.
  const isSafe = pairing.direction === "read" && uncovered.length === 0;
  if (unknown.length > 0) return unknownLabels(target, type, unknown, isSafe ? "warning" : "error");
  if (pairing.direction === "write" || uncovered.length === 0 || pairing.mayNarrow?.(type)) return undefined;
  return uncoveredLabels(target, type, uncovered);
}
