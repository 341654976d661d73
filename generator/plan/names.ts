import { NAMING_STRATEGIES, snakeCase } from "../../runtime/naming/strategies.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { CodeSettings } from "../model/settings.js";
import type { EntityType, PropertyModel } from "../model/types.js";
import { argumentFixes } from "./fixes/arguments.js";
import { offering } from "./problems/problem.js";
import { failingStrategy, unknownStrategy } from "./problems/types.js";

/** The names that properties have outside TypeScript. */
export class PropertyNames {
  private readonly settings: CodeSettings;
  readonly strategies: ReadonlyMap<string, (property: string) => unknown>;
  private readonly report: (diagnostic: Diagnostic) => void;

  constructor(settings: CodeSettings, report: (diagnostic: Diagnostic) => void) {
    this.settings = settings;
    this.strategies = new Map(Object.entries({ ...NAMING_STRATEGIES, ...settings.namingStrategies }));
    this.report = report;
  }

  /** The exact column name; undefined where names match loosely. */
  column(property: PropertyModel, direction: "read" | "write"): string | undefined {
    return property.columnName[direction] ?? this.apply(property.naming?.strategy ?? this.settings.naming, property);
  }

  /** The project's strategy plays no part, so that a change of config cannot change what is stored. */
  jsonKey(property: PropertyModel): string {
    return this.apply(property.naming?.strategy, property) ?? property.name;
  }

  /** The written key, then the names under which `to_json(row)` may give the property. */
  jsonKeys(property: PropertyModel, entity: EntityType): string[] {
    const column = this.column(property, "read") ?? property.name;
    const othersKeys = entity.properties.filter((other) => other !== property).map((other) => this.jsonKey(other));
    const spellings = (name: string): string[] => [
      name,
      snakeCase(name),
      snakeCase(name).replace(/(?<=\p{L})\d/gu, "_$&"),
      name.toLowerCase(),
    ];
    // Beside an index signature, any other key is data of its own.
    const aliases = entity.rest ? [] : [column, property.name].flatMap(spellings);
    return [...new Set([this.jsonKey(property), ...aliases.filter((alias) => !othersKeys.includes(alias))])];
  }

  private apply(name: string | undefined, property: PropertyModel): string | undefined {
    if (name === undefined) return undefined;
    const location = property.naming?.location ?? property.location;
    const strategy = this.strategies.get(name);
    if (!strategy) {
      const known = [...this.strategies.keys()];
      this.report({
        ...unknownStrategy(name, known),
        ...offering(argumentFixes({ value: name, location }, known)),
        location,
      });
      return undefined;
    }
    try {
      const result = strategy(property.name);
      if (typeof result === "string" && result !== "") return result;
      this.report({ ...failingStrategy(name, property.name, "it returned no name"), location });
    } catch (error) {
      this.report({ ...failingStrategy(name, property.name, String(error)), location });
    }
    return undefined;
  }
}
