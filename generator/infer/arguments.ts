import type { StatementDraft, StatementModel } from "../model/declarations.js";
import { type Argument, argumentsOf as argumentsOfModel } from "../plan/parameters.js";

/** The planner's function reads only what a draft has. */
export const argumentsOf = (draft: StatementDraft): Argument[] => argumentsOfModel(draft as StatementModel);
