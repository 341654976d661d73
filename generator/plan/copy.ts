import { matches } from "../../runtime/naming/labels.js";
import type { StatementAction, StatementModel } from "../model/declarations.js";
import type { TableColumn, TableResult } from "../model/description.js";
import type { Location } from "../model/location.js";
import type { BindingPlan } from "../model/binding-plan.js";
import type { VariantPlan } from "../model/plan.js";
import { boundProperties, elementOf, entitiesOf, isObject } from "../model/properties.js";
import type { PropertyModel, TypeUse } from "../model/types.js";
import { planBinding } from "./binding.js";
import { absencesOf } from "./checks/writes/absence.js";
import { copiedNull } from "./checks/writes/not-null.js";
import type { PlanContext } from "./context.js";
import { planCount } from "./count.js";
import { argumentFixes } from "./fixes/arguments.js";
import * as problems from "./problems/binding.js";
import { offering } from "./problems/problem.js";
import { copiedRecord } from "./records/problems.js";
import { holdsRecords } from "./records/writes.js";

type CopyAction = StatementAction & { kind: "copy" };
type Table = TableResult & { ok: true };

interface Loaded {
  readonly column: TableColumn;
  readonly property: PropertyModel;
  readonly location: Location;
}

export function planCopy(
  statement: StatementModel,
  action: CopyAction,
  table: Table,
  context: PlanContext,
): VariantPlan | undefined {
  const [source, ...others] = statement.parameters;
  const item = source && elementOf(source.use);
  if (!item || !isObject(item) || others.length > 0) {
    context.report(problems.copySource(context.subject), others[0]?.location ?? source?.location ?? statement.location);
    return undefined;
  }
  const loaded = action.columns
    ? listedColumns(action, table, item, context)
    : matchingColumns(action, table, item, context);
  const unfilled = table.columns.filter(
    (column) =>
      column.notNull && !column.hasDefault && !column.generated && !loaded.some((one) => one.column === column),
  );
  if (loaded.length === 0 && !action.columns?.length) {
    context.report(
      problems.copyWithoutProperty(context.subject, namesOf(table.columns), item.text),
      action.table.location,
    );
  } else if (unfilled.length > 0) {
    context.report(problems.copyWithoutRequired(context.subject, namesOf(unfilled)), action.table.location);
  }

  const argument = { position: 0, name: source.name, use: item, isItem: true };
  const bindings = loaded.flatMap(({ column, property, location }): BindingPlan[] => {
    const wanted = { role: "value", type: column.type, assumedText: false } as const;
    const binding = planBinding({ argument, rest: [property.name] }, wanted, location, context);
    if (binding && holdsRecords(binding.access)) context.report(copiedRecord(context.subject, column.name), location);
    const absence = binding && absencesOf(binding.access)[0];
    // An optional property over a default has an error of its own.
    if (absence && column.notNull && !(property.use.allowsUndefined && column.hasDefault && !action.columns))
      context.report(copiedNull(context.subject, column.name, absence), location);
    return binding ? [binding] : [];
  });
  const columns = loaded.map(({ column }) => `"${column.name.replaceAll('"', '""')}"`).join(", ");
  const result = planCount(statement, context);
  return result && { sql: `copy ${table.sqlName} (${columns}) from stdin`, bindings, result, binary: [] };
}

function matchingColumns({ table: name }: CopyAction, table: Table, item: TypeUse, context: PlanContext): Loaded[] {
  return table.columns.flatMap((column) => {
    const property = column.generated ? undefined : propertyFor(column, item, name.location, context);
    if (!property) return [];
    if (property.use.allowsUndefined && column.hasDefault) {
      context.report(problems.copyOverDefault(context.subject, property.name, column.name, name.value), name.location);
    }
    return [{ column, property, location: name.location }];
  });
}

function listedColumns({ columns = [] }: CopyAction, table: Table, item: TypeUse, context: PlanContext): Loaded[] {
  const unused = new Set(table.columns);
  return columns.flatMap((listed) => {
    const { value, location } = listed;
    const column = [...unused].find(({ name }) => name === value);
    if (!column) {
      const free = namesOf(table.columns).filter((name) => !columns.some((other) => other.value === name));
      const isTwice = table.columns.some(({ name }) => name === value);
      context.report(
        {
          ...problems.copyUnknownColumn(context.subject, value, table.sqlName, namesOf(table.columns)),
          ...offering(isTwice ? [] : argumentFixes(listed, free)),
        },
        location,
      );
      return [];
    }
    unused.delete(column);
    const property = propertyFor(column, item, location, context);
    if (!property) context.report(problems.copyWithoutProperty(context.subject, [value], item.text), location);
    return property ? [{ column, property, location }] : [];
  });
}

function propertyFor(
  column: TableColumn,
  item: TypeUse,
  location: Location,
  context: PlanContext,
): PropertyModel | undefined {
  const found = entitiesOf(item)
    .flatMap(boundProperties)
    .filter((property) =>
      matches({ name: property.name, column: context.names.column(property, "write") }, column.name),
    );
  const names = [...new Set(namesOf(found))];
  if (names.length > 1) context.report(problems.ambiguousProperty(context.subject, column.name, names), location);
  return found[0];
}

function namesOf(named: readonly { readonly name: string }[]): string[] {
  return named.map(({ name }) => name);
}
