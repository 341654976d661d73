import type { Diagnostic } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";
import { error, warning } from "./problem.js";

export const daoNotExported = (at: Location, owner: string): Diagnostic =>
  error(
    "SM1401",
    at,
    `${owner} has statements, but neither it nor a type that extends it is exported.`,
    "Declare the statements in an exported interface, type alias or class.",
  );

export const unimplemented = (at: Location, owner: string): Diagnostic =>
  error(
    "SM1402",
    at,
    `${owner} has no statement annotation, so nothing implements it.`,
    "Add @SqlQuery, @SqlUpdate, @SqlBatch or @SqlCopy. For code of your own, make the DAO a class and give it a body.",
  );

export const unusableSignature = (at: Location, owner: string, fault: string, remedy: string): Diagnostic =>
  error("SM1403", at, `${owner} cannot be a statement: ${fault}.`, remedy);

export const unusableReturnType = (at: Location, owner: string, type: string | undefined): Diagnostic =>
  error(
    "SM1404",
    at,
    type === undefined ? `${owner} declares no return type.` : `${owner} returns ${type}, which no statement can.`,
    "Declare it as Promise<T>, or as AsyncIterable<T> to stream the results.",
  );

export const unknownSingleValue = (at: Location, owner: string, name: string, suggestion: string): Diagnostic =>
  error(
    "SM1405",
    at,
    `@SingleValue names "${name}", which is not a parameter of ${owner}.`,
    `${suggestion}Name an array parameter, or give no name if the returned array is one column.`,
  );

export const transactionWithoutPromise = (at: Location, owner: string, type: string): Diagnostic =>
  error(
    "SM1406",
    at,
    `${owner} has @Transaction, but returns ${type}.`,
    "Make it an async method: the transaction ends when its promise settles.",
  );

export const transactionOutsideDao = (at: Location, owner: string): Diagnostic =>
  error(
    "SM1407",
    at,
    `${owner} has @Transaction, but its class is not a DAO, so no transaction would start.`,
    "Move the method to an exported class with statements, or call db.transaction in it.",
  );

export const notAHandler = (at: Location, name: string, kind: "reducer" | "mapper"): Diagnostic =>
  error(
    "SM1408",
    at,
    `${name} is not a row ${kind}.`,
    kind === "reducer"
      ? "Name a RowReducer: an object with container, accumulate and results, such as mapReducer gives."
      : "Name a function of the form (row: RowView) => T.",
  );

export const handlerDoesNotFit = (at: Location, owner: string, name: string, gives: string, type: string): Diagnostic =>
  error(
    "SM1409",
    at,
    `${name} gives ${gives}, which does not fit ${owner}, whose result is ${type}.`,
    `Change the method's return type, or what ${name} gives.`,
  );

export const optionWithoutStatement = (at: Location, owner: string, name: string): Diagnostic =>
  error(
    "SM1410",
    at,
    `${owner} has @${name}, but is not a statement.`,
    `Add @SqlQuery, @SqlUpdate or @SqlBatch, or remove @${name}.`,
  );

export const privateConstructor = (at: Location, owner: string): Diagnostic =>
  error("SM1411", at, `${owner} cannot be created: its constructor is private.`, "Make the constructor public.");

export const outerDaoJoinsTransaction = (at: Location, owner: string, name: string): Diagnostic =>
  warning(
    "SM1412",
    at,
    `${name} is used on an object other than this, so a call on the outer ${owner} from inside one of its @Transaction methods joins the transaction.`,
    `Declare it as "private ${name.slice(1)}" instead, or use it on this only.`,
  );

export const untypedParameter = (at: Location, owner: string, name: string | undefined): Diagnostic =>
  warning(
    "SM1450",
    at,
    `${name === undefined ? "A parameter" : `The parameter ${name}`} of ${owner} has no type, so nothing checks its values.`,
    "Declare its type.",
  );
