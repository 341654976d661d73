/** What is needed to match a property with a column label. */
export interface Named {
  readonly name: string;
  /** The exact column name, where `@ColumnName` or a naming strategy gives one. */
  readonly column?: string | undefined;
}

const SEPARATOR = /[$.]/;

/** Names match ignoring case and underscores. */
export function loose(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

export function matches(property: Named, columnName: string): boolean {
  return property.column === undefined ? loose(property.name) === loose(columnName) : property.column === columnName;
}

/** The properties that a segment of a `:parameter` can mean: the one of that name, else those of that column name. */
export function propertiesCalled<P extends Named>(segment: string, properties: readonly P[]): P[] {
  const byName = properties.filter((property) => property.name === segment);
  return byName.length > 0 ? byName : properties.filter((property) => matches(property, segment));
}

/** The columns that a label can mean: those that have exactly it, else those that match it loosely. */
export function columnsLabelled(label: string, labels: readonly string[]): number[] {
  const exact = [...labels.keys()].filter((index) => labels[index] === label);
  return exact.length > 0 ? exact : [...labels.keys()].filter((index) => loose(labels[index]!) === loose(label));
}

/** The parts of a namespace, spelled for comparison. */
export function segmentsOf(namespace: string): string[] {
  return namespace.split(SEPARATOR).map(loose);
}

export function hasPrefix(label: string): boolean {
  return /.[$.]./.test(label);
}

/** What follows `album$song$` or `album.song.` in a label; undefined if it does not start so. */
export function afterPrefix(label: string, prefix: readonly string[]): string | undefined {
  let rest = label;
  for (const segment of prefix) {
    const end = rest.search(SEPARATOR);
    if (end < 0 || loose(rest.slice(0, end)) !== segment) return undefined;
    rest = rest.slice(end + 1);
  }
  return rest;
}

/** What a label for a nested property starts with, given its parent's: `album$song$`, or the property's own prefix. */
export function labelPrefix(outer: string, nested: { namespace: string; prefix?: string | undefined }): string {
  return nested.prefix ?? `${outer.endsWith("$") ? outer : ""}${nested.namespace}$`;
}
