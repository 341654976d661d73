import type { StatementDraft, StatementModel } from "../model/declarations.js";
import type { Describer } from "../model/description.js";
import type { StatementPlan } from "../model/plan.js";
import type { CodeSettings, SchemaSettings } from "../model/settings.js";

/** A statement as the last run saw it. */
export interface KnownStatement {
  readonly draft: StatementDraft;
  /** With the return type and the tags. Absent if the declaration has errors. */
  readonly model: StatementModel | undefined;
  /** Absent if the SQL or the declaration has errors. */
  readonly plan: StatementPlan | undefined;
}

/** What the last run found out besides its diagnostics, for an editor to ask about. */
export interface Insight {
  /** The statements that are declared in a file, or have SQL in it. */
  statementsOf(file: string): KnownStatement[];
  /** Absent if the schema's files cannot be read. */
  readonly describer: Describer | undefined;
  readonly code: CodeSettings;
  readonly schema: SchemaSettings;
}
