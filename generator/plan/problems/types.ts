// Problems with a type, whichever way its values go.
import type { PgType } from "../../model/pg-type.js";
import { didYouMean } from "../../model/suggest.js";
import { error, list, type Problem, quoted } from "./problem.js";

/** A part of a type that stands in the way. */
export interface Obstacle {
  /** `Garage.parts`, or a type's text. */
  readonly place: string;
  /** Completes "…, because …". */
  readonly reason: string;
  readonly remedy: string;
}

export function unknownStrategy(name: string, known: readonly string[]): Problem {
  return error(
    "SM4020",
    `There is no naming strategy "${name}".`,
    `${didYouMean(name, known)}Use one of ${list(known)}, or add it to namingStrategies in the config.`,
  );
}

export function failingStrategy(name: string, property: string, reason: string): Problem {
  return error(
    "SM4021",
    `The naming strategy "${name}" failed on "${property}": ${reason}.`,
    "Make it return a column name for every property.",
  );
}

export function notJson(subject: string, target: string, { place, reason, remedy }: Obstacle): Problem {
  return error(
    "SM4022",
    `${subject}: ${target} cannot be kept as JSON. ${place} is in the way, because ${reason}.`,
    remedy,
  );
}

export function notBuildable(subject: string, { place, reason, remedy }: Obstacle): Problem {
  return error("SM4023", `${subject}: ${place} cannot be created, because ${reason}.`, remedy);
}

export function notMappable(subject: string, { place, reason, remedy }: Obstacle): Problem {
  return error("SM4024", `${subject}: ${place} cannot be read from a column, because ${reason}.`, remedy);
}

export function sameExportName(name: string, owners: readonly string[]): Problem {
  return error("SM4025", `${list(owners)} would both generate ${name}.`, "Rename one, or move it to another file.");
}

export function unknownLabels(
  target: string,
  type: PgType,
  values: readonly unknown[],
  severity: Problem["severity"],
): Problem {
  const labels = type.kind === "enum" ? type.labels : [];
  const suggestion = didYouMean(String(values[0]), labels);
  const remedy = `${suggestion}Its labels are ${quoted(labels)}. Change the type, or add the label to the enum.`;
  return {
    ...error("SM4026", `${target} allows ${quoted(values)}, which the enum ${type.display} lacks.`, remedy),
    severity,
  };
}

export function uncoveredLabels(target: string, type: PgType, labels: readonly string[]): Problem {
  return error(
    "SM4027",
    `${target} does not allow ${quoted(labels)}, which the enum ${type.display} can hold.`,
    "Add the labels to the type, declare it as string, or rule them out in the WHERE clause.",
  );
}
