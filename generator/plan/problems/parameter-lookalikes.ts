import { replacing } from "../../model/parameter-use.js";
import { error, type Problem, warning } from "./problem.js";

export function operatorAsParameter(subject: string, name: string, severity: Problem["severity"]): Problem {
  const message = `${subject}: @${name} is no parameter. PostgreSQL reads it as the absolute value of the column ${name}.`;
  const remedy = `${replacing(`@${name}`, `:${name}`)} If the absolute value is meant, write abs(${name}).`;
  return { ...error("SM3017", message, remedy), severity };
}

export function quotedParameter(subject: string, name: string, literal: string, unquoted: string | undefined): Problem {
  return warning(
    "SM3018",
    `${subject}: :${name} stands inside a string, where it is text and no parameter.`,
    unquoted
      ? replacing(literal, unquoted)
      : `This kind of statement takes no parameters. Put its work in a function of the schema, and pass that :${name}.`,
  );
}
