import { CompletionItemKind } from "vscode-languageserver";
import type { StatementDraft } from "../../model/declarations.js";
import { boundProperties, elementOf, entitiesOf } from "../../model/properties.js";
import type { TypeUse } from "../../model/types.js";
import type { PlanContext } from "../../plan/context.js";
import { argumentsOf, propertiesNamed, startOf } from "../../plan/parameters.js";
import { distinct, type Suggestion } from "./suggestion.js";

interface Value {
  readonly name: string;
  readonly use: TypeUse;
}

/** What can follow `path` in a `:parameter` or a `{{splice}}`. */
export function parameters(
  path: readonly string[],
  isSplice: boolean,
  draft: StatementDraft,
  context: PlanContext,
): Suggestion[] {
  // One text serves a whole batch, so a splice cannot come from an item.
  const all = argumentsOf(draft).filter(({ isItem }) => !isSplice || !isItem);

  function roots(): Value[] {
    const own = all.flatMap(({ name, use }) => (name === undefined ? [] : { name, use }));
    const implied = all.flatMap((argument) =>
      propertiesOf(argument.use).filter(({ name }) => {
        const start = startOf([name], all, context);
        return "argument" in start && start.argument === argument && start.rest.length === 1;
      }),
    );
    return [...implied, ...own];
  }

  function members(): Value[] {
    const start = startOf(path, all, context);
    if ("code" in start) return [];
    let uses = [start.argument.use];
    for (const segment of start.rest) {
      const entities = uses.flatMap((use) => entitiesOf(elementOf(use) ?? use));
      uses = entities.flatMap((entity) => propertiesNamed(segment, entity, context).map(({ use }) => use));
    }
    return uses.flatMap(propertiesOf);
  }

  const values = path.length === 0 ? roots() : members();
  return distinct(
    values
      .filter(({ use }) => !isSplice || leadsToSplice(use, new Set()))
      .map(({ name, use }) => ({ label: name, kind: CompletionItemKind.Variable, detail: typeText(use) })),
  );
}

/** A path into a collection takes the property from each element. */
function propertiesOf(use: TypeUse): Value[] {
  return entitiesOf(elementOf(use) ?? use).flatMap(boundProperties);
}

function leadsToSplice(use: TypeUse, seen: Set<TypeUse["type"]>): boolean {
  const { type } = use;
  if (type.kind === "literals") return type.values.every((value) => typeof value === "string");
  if (seen.has(type)) return false;
  seen.add(type);
  return entitiesOf(use).some((entity) => boundProperties(entity).some((one) => leadsToSplice(one.use, seen)));
}

export function typeText({ text, allowsNull, allowsUndefined }: TypeUse): string {
  return `${text}${allowsNull ? " | null" : ""}${allowsUndefined ? " | undefined" : ""}`;
}
