import type { BindingPlan } from "./binding-plan.js";
import type { Conversion } from "./conversion.js";
import type { DaoModel, ModuleModel, StatementModel } from "./declarations.js";
import type { RecordPlans } from "./record-plan.js";
import type { ResultPlan } from "./result-plan.js";
import type { EntityType, PropertyModel } from "./types.js";
import type { Piece } from "./whole-objects.js";

/** All that the templates need to write one file. Every choice has been made and checked. */
export interface ModulePlan {
  readonly module: ModuleModel;
  readonly daos: readonly DaoPlan[];
  readonly localTimestamps: boolean;
  /** The folder of the project's own copy of the runtime, if it has one. */
  readonly runtime?: string | undefined;
  /** For the properties that the file's JSON, mappers and binders reach. */
  propertyPlan(property: PropertyModel, entity: EntityType): PropertyPlan;
}

export interface PropertyPlan {
  /** Exact column names, where there are any. */
  readonly readColumn: string | undefined;
  readonly writeColumn: string | undefined;
  /** The key that is written in JSON, then the others that are read. */
  readonly jsonKeys: readonly string[];
  /** Whether its whole value can be read from JSON. */
  readonly revivable: boolean;
  /** How a binder, which knows no column type, encodes it. */
  readonly untyped: Conversion | undefined;
}

export interface DaoPlan {
  readonly dao: DaoModel;
  readonly statements: readonly StatementPlan[];
}

export interface StatementPlan {
  readonly statement: StatementModel;
  /** The positions of a batch's array parameters. */
  readonly zipped: readonly number[];
  readonly splices: readonly SplicePlan[];
  /** One for each combination of the splices' texts, the last splice counting fastest. */
  readonly variants: readonly VariantPlan[];
}

export interface SplicePlan {
  readonly name: string;
  readonly parameter: number;
  readonly properties: readonly PropertyModel[];
  readonly texts: readonly string[];
}

export interface VariantPlan {
  readonly sql: string;
  /** `sql` in pieces, where its text depends on which properties of a whole object are present. */
  readonly pieces?: readonly Piece[];
  readonly bindings: readonly BindingPlan[];
  readonly result: ResultPlan;
  readonly records?: RecordPlans;
  /** What the run time checks the live result against. */
  readonly columns?: readonly ExpectedColumn[];
  /** The columns that the generated code can read in the binary format too. */
  readonly binary: readonly number[];
  /** The columns that `sql`, as it was planned, need not fetch. */
  readonly prunable?: readonly number[];
}

/** The type is a name that the runtime knows, or else a built-in type's id. */
export type ExpectedColumn = readonly [label: string, type?: string | { readonly id: number; readonly name: string }];
