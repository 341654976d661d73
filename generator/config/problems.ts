import { shownPath } from "../files/paths.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { Location } from "../model/location.js";
import { error } from "../model/problem.js";
import { didYouMean } from "../model/suggest.js";

export const missingConfig = (file: string): Diagnostic =>
  error(
    "SM6001",
    undefined,
    `There is no config file at ${shownPath(file)}.`,
    "Give the path of the file, relative to the working folder, or leave it out to use sqlmap.config.ts.",
  );

export const severalConfigs = (files: readonly string[]): Diagnostic =>
  error(
    "SM6002",
    undefined,
    `There is more than one config file: ${files.map(shownPath).join(", ")}.`,
    "Keep one of them, or choose one with --config.",
  );

export const unloadableConfig = (at: Location, reason: string, remedy: string): Diagnostic =>
  error("SM6003", at, `The config could not be loaded: ${reason}.`, remedy);

export const unknownKey = (at: Location, key: string, keys: readonly string[]): Diagnostic =>
  error(
    "SM6004",
    at,
    `The config has an unknown key, "${key}".`,
    `${didYouMean(key, keys)}The keys are ${keys.join(", ")}.`,
  );

export const badValue = (at: Location | undefined, name: string, expected: string, example: string): Diagnostic =>
  error("SM6005", at, `${name} must be ${expected}.`, `For example: ${example}`);

export const unknownNaming = (at: Location, name: string, names: readonly string[]): Diagnostic =>
  error(
    "SM6006",
    at,
    `The config's naming, "${name}", is not a naming strategy.`,
    `${didYouMean(name, names)}Use one of ${names.join(", ")}, or add your own under namingStrategies.`,
  );

export const missingTsconfig = (file: string): Diagnostic =>
  error(
    "SM6007",
    undefined,
    `There is no ${shownPath(file)}, which says where the declarations are.`,
    "Run sqlmap in the project's folder, set tsconfig in sqlmap.config.ts, or start a project with `sqlmap init`.",
  );

export const twoSchemaSources = (): Diagnostic =>
  error("SM6008", undefined, "Both a schema and a database were given.", "Give either --schema or --database.");
