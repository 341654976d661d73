import type { Diagnostic, Fix } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";
import { error, warning } from "./problem.js";

export const replacing = (location: Location, text: string): Fix => ({
  title: `Change to ${text}`,
  edits: [{ location, text }],
});

export const attachedToNothing = (at: Location, name: string, places: string): Diagnostic =>
  error("SM1101", at, `@${name} is attached to nothing.`, `Put the comment directly before ${places}, or remove it.`);

export const misplaced = (at: Location, name: string, owner: string, places: string): Diagnostic =>
  error(
    "SM1102",
    at,
    `@${name} cannot be used on ${owner}.`,
    `Move it to ${places}. If a comment only mentions it, put it in backticks.`,
  );

export const repeated = (at: Location, name: string, owner: string): Diagnostic =>
  error("SM1103", at, `${owner} has @${name} twice.`, "Remove one of them.");

export const nearMiss = (at: Location, name: string, meant: string): Diagnostic => ({
  ...warning("SM1104", at, `@${name} is not an annotation, so it has no effect.`, `Did you mean @${meant}?`),
  fixes: [replacing(at, `@${meant}`)],
});

export const foreignTag = (at: Location, name: string, owner: string, library: string, advice: string): Diagnostic =>
  warning("SM1116", at, `@${name} on ${owner} is ${library}'s, and has no effect in sqlmap.`, `Remove it. ${advice}`);

export const wrongArguments = (at: Location, subject: string, fault: string, usage: string): Diagnostic =>
  error("SM1105", at, `${subject} ${fault}.`, `Write it as ${usage}.`);

export const notConstant = (at: Location, subject: string, text: string): Diagnostic =>
  error(
    "SM1106",
    at,
    `${subject} needs a value that is known at build time, and \`${text}\` is not.`,
    "Use literals and `const` values, joined with + or in a template literal. sqlmap never runs your code.",
  );

export const unknownName = (at: Location, subject: string, name: string, suggestion: string): Diagnostic =>
  error(
    "SM1107",
    at,
    `${subject} names ${name}, which cannot be found.`,
    `${suggestion}Declare or import it in this file; if it is meant as text, put it in quotes.`,
  );

export const valueNotExported = (at: Location, subject: string, name: string): Diagnostic =>
  error(
    "SM1108",
    at,
    `${subject} names ${name}, which generated code cannot import.`,
    "Export it from its module; a static member must be public.",
  );

export const unreadableSqlFile = (at: Location, subject: string, file: string): Diagnostic =>
  error(
    "SM1109",
    at,
    `${subject} names the file "${file}", which cannot be read.`,
    "Create it, or correct the path, which is relative to the file that has the annotation.",
  );

export const missingSql = (at: Location, subject: string): Diagnostic =>
  error(
    "SM1110",
    at,
    `${subject} has no SQL.`,
    'Write the SQL after the tag, or give it as ({ file: "./query.sql" }).',
  );

export const conflicting = (at: Location, owner: string, first: string, second: string): Diagnostic =>
  error("SM1111", at, `${owner} has both @${first} and @${second}, which exclude each other.`, "Remove one of them.");

export const plainComment = (at: Location, name: string): Diagnostic =>
  warning("SM1112", at, `@${name} is not in a doc comment, so it has no effect.`, `Write it as /** @${name} */.`);

export const trailingTag = (at: Location, name: string, owner: string): Diagnostic =>
  warning(
    "SM1113",
    at,
    `@${name} ends the line of one member, but applies to the next, ${owner}.`,
    "Put the comment directly before the member that it is meant for.",
  );

export const bareArgument = (at: Location, name: string, word: string): Diagnostic =>
  warning(
    "SM1114",
    at,
    `${word} after @${name} is read as a remark, not as an argument.`,
    `If it is the argument, write @${name}("${word.replace(/["']/g, "")}").`,
  );

export const fragmentIsNotText = (at: Location, subject: string, name: string): Diagnostic =>
  error(
    "SM1120",
    at,
    `${subject} links to ${name}, which is not a constant string.`,
    "Link to a `const` that holds SQL. To use a number, put it in a string constant with a template literal.",
  );
