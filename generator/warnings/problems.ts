import { type Allowance, CODE_PATTERN, type Diagnostic } from "../model/diagnostic.js";

export const IDLE_ALLOWANCE = "SM1115";

const idle = (message: string, remedy: string): Diagnostic => ({
  code: IDLE_ALLOWANCE,
  severity: "warning",
  message,
  remedy,
});

export function silencesNothing({ code, location }: Allowance): Diagnostic {
  const problem = CODE_PATTERN.test(code)
    ? idle(
        `@AllowWarning("${code}") silences nothing: there is no such warning about this declaration.`,
        "Remove the code, or move it to what the warning is about. An error or an unknown code cannot be allowed.",
      )
    : idle(
        `${JSON.stringify(code)} is not a diagnostic code, so it cannot be allowed.`,
        "Write the code as the warning shows it, SM and four digits, with one code in each string.",
      );
  return { ...problem, location };
}

export const allowedError = (code: string, where: "@AllowWarning" | "allowWarnings"): Diagnostic =>
  idle(
    `${where} names ${code}, which is reported as an error. An error cannot be allowed.`,
    `Mend the error, and remove the code from ${where}.`,
  );

/** What to print under a warning's remedy. Nothing for an error. */
export function howToAllow({ code, severity }: { code: string; severity: string }): string[] {
  if (severity === "error" || code === IDLE_ALLOWANCE) return [];
  // Warnings about the schema and the run belong to no declaration.
  return /^SM[56]/.test(code)
    ? [`If this is intended, add "${code}" to allowWarnings in the config.`]
    : [`If this is intended, put @AllowWarning("${code}") on the declaration.`];
}
