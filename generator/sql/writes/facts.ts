import type { Span } from "../../model/location.js";
import type { Assignment, Omission, WriteFacts } from "../../model/write-facts.js";
import { spellPath } from "../identifiers.js";
import type { Parser } from "../parser.js";
import { spanOf } from "../tokens.js";
import { EMPTY_SUBQUERY } from "../walk/expression.js";
import { allNullCauses, parametersIn } from "../walk/null-causes.js";
import type { WalkedStatement } from "../walk/statement.js";
import type { Write } from "../walk/written-column.js";
import { sitesOf } from "./expression-sites.js";
import { instantComparisons } from "./instants.js";
import { unguardedOperands } from "./operands.js";

type SpanAt = (location: number | undefined) => Span;

export function writeFacts(walked: WalkedStatement): WriteFacts {
  const { statement, levels } = walked;
  const spanAt: SpanAt = (location) => spanOf(statement.tokens, statement.tokenIndex(location));
  const writes = [...(levels[0]?.outer.writes.values() ?? [])].flatMap((level) => level.writes);
  const sites = statement.parameters.length > 0 ? sitesOf(walked) : [];
  const uses = new Map(statement.parameters.map((use) => [use.span.start, use]));
  return {
    parameters: parametersIn(statement.tree).map(({ location }) => ({
      ...uses.get(spanAt(location).start)!,
      location,
    })),
    assignments: writes.flatMap((write) => assignmentsOf(write, walked.parser, spanAt)),
    omissions: writes.flatMap((write) => omissionsOf(write, spanAt)),
    operands: sites.flatMap(unguardedOperands),
    instants: sites.flatMap(instantComparisons),
  };
}

function assignmentsOf({ command, alias, columns }: Write, parser: Parser, spanAt: SpanAt): Assignment[] {
  return columns.flatMap(({ table, stored, name, value, hasDefault, mayBeFilled, takesDefault, location }) => {
    const { notNull } = stored;
    if (!value || name === undefined || mayBeFilled || (takesDefault && !hasDefault && notNull)) return [];
    // A look-up such as `(select id from tag where name = :name)` is meant to fail where it finds nothing.
    const nullCauses = allNullCauses(value).filter(({ reason }) => reason !== EMPTY_SUBQUERY);
    if (nullCauses.length === 0) return [];
    const [column, reference] = [`${table.name}.${stored.name}`, spellPath(parser, [alias, name])];
    return [{ column, reference, command, notNull, hasDefault, nullCauses, span: spanAt(location) }];
  });
}

function omissionsOf({ columns }: Write, spanAt: SpanAt): Omission[] {
  const missing = columns.filter(
    ({ stored, takesDefault, hasDefault, mayBeFilled }) =>
      takesDefault && stored.notNull && !hasDefault && !stored.generated && !mayBeFilled,
  );
  const [first] = missing;
  if (!first) return [];
  const names = missing.map(({ name, stored }) => name ?? stored.name);
  return [{ table: first.table.name, columns: names, span: spanAt(first.location) }];
}
