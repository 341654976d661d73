import type { ParameterUse } from "./parameter-use.js";

/** Text that looks like a parameter, and that PostgreSQL reads as something else. */
export type Lookalike = ParameterUse &
  /** `@id`, which is the absolute value of the column `id`. */
  (
    | { readonly kind: "operator" }
    | {
        readonly kind: "quoted";
        /** The whole string, as written. */
        readonly literal: string;
        /** The same with the parameter outside the quotes. Absent in a DO block or DDL, which take no parameters. */
        readonly unquoted?: string;
        /** Such text is often meant as it stands: a route, a part of a key, a template's slot. */
        readonly mayBeText: boolean;
      }
  );
