/** `parseHTMLString2` has the words parse, HTML and String2. */
function words(property: string): string[] {
  return property
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, "$1_$2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1_$2")
    .split(/[_\-\s]+/)
    .filter((word) => word !== "")
    .map((word) => word.toLowerCase());
}

function capitalise(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}

export function snakeCase(property: string): string {
  return words(property).join("_");
}

/** The built-in naming strategies. They also name the keys of stored JSON, so their results never change. */
export const NAMING_STRATEGIES: Readonly<Record<string, (property: string) => string>> = {
  snake_case: snakeCase,
  SCREAMING_SNAKE_CASE: (property) => snakeCase(property).toUpperCase(),
  camelCase: (property) =>
    words(property)
      .map((word, index) => (index === 0 ? word : capitalise(word)))
      .join(""),
  PascalCase: (property) => words(property).map(capitalise).join(""),
  "kebab-case": (property) => words(property).join("-"),
  lowercase: (property) => property.toLowerCase(),
};
