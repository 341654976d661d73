import type { Diagnostic } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";
import { error } from "./problem.js";

export const notACollection = (at: Location, owner: string, type: string): Diagnostic =>
  error(
    "SM1201",
    at,
    `${owner} has @OneToMany, but its type, ${type}, is not an array or a Set.`,
    "Declare it as an array or a Set, or use @OneToOne for one nested object.",
  );

export const notAnObject = (at: Location, owner: string, type: string): Diagnostic =>
  error(
    "SM1202",
    at,
    `${owner} has @OneToOne, but its type, ${type}, is not one object with properties.`,
    "Use @OneToMany for an array or a Set, and no annotation for a value in one column.",
  );

export const emptyIsNotJson = (at: Location, subject: string): Diagnostic =>
  error("SM1203", at, `${subject} has an \`empty\` that is not JSON.`, 'Give JSON text, such as "[]" or "{}".');

export const unusableCreator = (at: Location, owner: string, fault: string): Diagnostic =>
  error(
    "SM1204",
    at,
    `${owner} cannot be a @Creator: ${fault}.`,
    "Mark one public static method that returns an instance of its class.",
  );

export const unusableEntity = (at: Location, owner: string, fault: string, remedy: string): Diagnostic =>
  error("SM1205", at, `${owner} cannot be an @Entity: ${fault}.`, remedy);

export const transparentAlias = (at: Location, name: string, owner: string, type: string): Diagnostic =>
  error(
    "SM1206",
    at,
    `@${name} would have no effect on ${owner}, which TypeScript cannot tell from ${type}.`,
    "Make it a type of its own (an interface that extends the other, or a branded primitive), or move the annotation.",
  );

export const notACodec = (at: Location, name: string): Diagnostic =>
  error(
    "SM1301",
    at,
    `${name} is not a codec.`,
    "Name a Codec<T>: an object with decode(text: string): T and encode(value: T): string.",
  );

export const codecDoesNotFit = (at: Location, owner: string, type: string, codec: string, serves: string): Diagnostic =>
  error(
    "SM1302",
    at,
    `${owner} is ${type}, but ${codec} converts ${serves}.`,
    "Use a codec for that type or for its elements, or change the type.",
  );

export const codecForPrimitive = (at: Location, codec: string, type: string): Diagnostic =>
  error(
    "SM1303",
    at,
    `${codec} is listed under \`codecs\`, so it would convert every ${type}.`,
    "Give it a branded type, or move it out of the listed module and name it in @UseCodec where it applies.",
  );

export const twoCodecs = (at: Location, first: string, second: string, type: string): Diagnostic =>
  error(
    "SM1304",
    at,
    `${first} and ${second} are both listed under \`codecs\` for ${type}.`,
    "Move one out of the listed modules, and name it in @UseCodec where it applies.",
  );

export const unusableCodecModule = (file: string, fault: string): Diagnostic =>
  error(
    "SM1305",
    undefined,
    `${file} is listed under \`codecs\`, but ${fault}.`,
    "List TypeScript modules that export Codec<T> values, by paths relative to the config file.",
  );
