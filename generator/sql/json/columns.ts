import type { Form } from "../../model/json-facts.js";
import { joinKey, unprovenFact, unprovenFacts } from "../walk/facts.js";
import { findRange } from "../walk/resolve.js";
import { assuming, type Column, type Field, type Scope } from "../walk/scope.js";
import { nullabilityOf } from "../walk/value.js";
import { eitherOf, type FormReader, inJson, scalar, UNKNOWN_FORMS } from "./forms.js";
import { rowFields } from "./rows.js";
import { typeForms } from "./types.js";

type Definition = NonNullable<Field["definition"]>;

/** Follows a column or a whole row to the table column or the expression that gave it. */
export function columnForms(column: Column, scope: Scope, reader: FormReader): readonly Form[] {
  if (column.isRow) return rowForms(column, scope, reader);
  const { definition } = column;
  return fieldForms({ ...column, definition: definition && filtered(definition, column, scope) }, reader);
}

export function fieldForms({ origin, definition, branches, value }: Field, reader: FormReader): readonly Form[] {
  if (value.category === "text") return scalar("text");
  if (origin) return typeForms(origin.relation.columns.find(({ name }) => name === origin.name)?.baseType);
  if (definition) return definedForms(definition, reader);
  if (!branches) return UNKNOWN_FORMS;
  return eitherOf(
    branches.map((branch) => fieldForms(branch, reader)),
    value.category === "json",
  );
}

function definedForms({ output, scope }: Definition, reader: FormReader): readonly Form[] {
  return output.column ? columnForms(output.column, scope, reader) : reader.read(output.expression, scope).forms;
}

/** A condition on a subquery's other columns may rule out NULLs in the JSON that it builds from them. */
function filtered(definition: Definition, column: Column, outer: Scope): Definition {
  const keys = (findRange(outer, column.qualifier)?.columns ?? []).flatMap((sibling) => {
    const isTested = [sibling.key, ...sibling.value.nulledBy.map(joinKey)].some((key) =>
      outer.facts.has(unprovenFact(key)),
    );
    const inner = isTested ? sibling.definition?.output.column : undefined;
    if (!inner) return [];
    return [...(outer.facts.has(unprovenFact(sibling.key)) ? [inner.key] : []), ...inner.value.nulledBy.map(joinKey)];
  });
  return { ...definition, scope: assuming(definition.scope, unprovenFacts(keys)) };
}

function rowForms(row: Column, scope: Scope, reader: FormReader): readonly Form[] {
  const fields = rowFields(row, scope)?.map(({ name, column, value }) => ({
    key: name,
    value: inJson({ nullability: nullabilityOf(value), forms: columnForms(column, scope, reader) }),
    isWritten: false,
  }));
  return fields ? [{ kind: "object", fields }] : UNKNOWN_FORMS;
}
