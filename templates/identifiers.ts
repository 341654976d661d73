import { lowerFirst, upperFirst } from "../generator/model/export-names.js";
import { isIdentifier, isPlainName } from "./syntax.js";

/** The globals that generated code uses, and the names that CommonJS takes. */
const GLOBALS =
  "Set Date Object Iterable Partial NonNullable Extract Exclude Parameters ConstructorParameters require exports module";

/** The parameters that templates name themselves. */
const FIXED_LOCALS = "row session json db options index variant value fields first";

function spell(hint: string): string {
  const words = isIdentifier(hint) ? [hint] : hint.split(/[^\p{ID_Continue}$]+/u).filter((word) => word !== "");
  const name = words.map((word, index) => (index === 0 ? word : upperFirst(word))).join("");
  return isPlainName(name) ? name : `the${upperFirst(name) || "Value"}`;
}

function firstFree(hints: readonly string[], isTaken: (name: string) => boolean): string {
  const names = hints.map(spell);
  let name = names.find((candidate) => !isTaken(candidate));
  for (let number = 2; name === undefined; number++) {
    if (!isTaken(`${names.at(-1)}${number}`)) name = `${names.at(-1)}${number}`;
  }
  return name;
}

/** Gives out every name of one file, so that none hides another, whatever users call their things. */
export class Identifiers {
  private readonly topLevel = new Set(GLOBALS.split(" "));
  private readonly locals = new Set(FIXED_LOCALS.split(" "));

  /** The first hint that is free, else the last one with a number. */
  global(...hints: string[]): string {
    const name = firstFree(hints, (candidate) => this.topLevel.has(candidate) || this.locals.has(candidate));
    this.topLevel.add(name);
    return name;
  }

  /** The variables of one function. `fixed` are the templates' own that it can see. */
  scope(...fixed: string[]): LocalNamer {
    const own = new Set(fixed);
    return (hint) => {
      const name = firstFree([lowerFirst(hint)], (candidate) => this.topLevel.has(candidate) || own.has(candidate));
      own.add(name);
      this.locals.add(name);
      return name;
    };
  }
}

export type LocalNamer = (hint: string) => string;
