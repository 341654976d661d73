import { matches } from "../../runtime/naming/labels.js";
import { elementOf, isObject, nestingOf } from "../model/properties.js";
import { didYouMean } from "../model/suggest.js";
import type { PropertyModel } from "../model/types.js";
import { type Columns, NO_KNOWLEDGE } from "./columns.js";
import { conversionFor } from "./conversion.js";
import { missingColumn, scalarListColumns } from "./problems/mapping.js";

const OR_OMIT = "Or make the property optional, or leave it out with Omit<…>.";

/** Reports a required property that got no column. `prefix` is what its label would start with. */
export function reportMissing(property: PropertyModel, name: string, prefix: string, columns: Columns): void {
  const { subject, names } = columns.context;
  const nesting = nestingOf(property);
  const column = names.column(property, "read");
  const labels = columns.description.columns.map(({ label }) => label);
  const namesake = labels.findIndex((label) => matches({ name: property.name, column }, label));
  // A namesake that could be read is another node's column.
  const isUnreadable = namesake >= 0 && !conversionFor(property.use, columns.at(namesake).type, "read");
  if (!nesting) {
    columns.fail(missingColumn(subject, name, howToSelect(property, prefix + (column ?? property.name), labels)));
  } else if (nesting.as === "one" && !property.relation && prefix === "" && isUnreadable) {
    // It was meant to come from one column, so say why it cannot.
    columns.read(namesake, { name, use: property.use }, NO_KNOWLEDGE);
  } else if (nesting.as === "array" && !isObject(nesting.use)) {
    columns.fail(scalarListColumns(subject, name, nesting.namespace));
  } else {
    const { namespace } = nesting;
    const remedy = `Select the columns of a FROM item called ${namespace}, or label them ${prefix}${namespace}$column.`;
    columns.fail(missingColumn(subject, name, `${remedy} ${OR_OMIT}`));
  }
}

function howToSelect({ use, json }: PropertyModel, wanted: string, labels: readonly string[]): string {
  const element = elementOf(use);
  const orFold = element && isObject(element) && !json ? " To fold it from joined rows, mark it @OneToMany." : "";
  const others = labels.filter((label) => label !== wanted);
  return `${didYouMean(wanted, others)}Select a column labelled "${wanted}", or name its column with @ColumnName.${orFold} ${OR_OMIT}`;
}
