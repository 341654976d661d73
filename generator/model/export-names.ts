export function upperFirst(name: string): string {
  return name.replace(/^./u, (first) => first.toUpperCase());
}

/** `Movie` gives movie, and `URLAlias` gives urlAlias. */
export function lowerFirst(name: string): string {
  return name.replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (capitals) => capitals.toLowerCase());
}

export function factoryName(dao: string): string {
  return `create${upperFirst(dao)}`;
}

export function mapperName(entity: string): string {
  return `${lowerFirst(entity)}Mapper`;
}

export function binderName(entity: string): string {
  return `${lowerFirst(entity)}Binder`;
}
