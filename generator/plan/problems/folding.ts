import type { MultipliedAggregate } from "../../model/dependencies.js";
import type { ResultColumn } from "../../model/description.js";
import { list, type Problem, warning } from "./problem.js";

export function narrowKey(
  subject: string,
  target: string,
  key: readonly string[],
  column: ResultColumn,
  missing: readonly string[],
): Problem {
  const remedy =
    missing.length > 0
      ? `Select ${list(missing)} into the type and mark ${missing.length > 1 ? "them" : "it"} @PrimaryKey too, or allow only one value with a condition such as ${missing[0]} = :value.`
      : "Mark a key that tells the rows apart, or add a UNIQUE constraint if this one does.";
  return warning(
    "SM4040",
    `${subject}: the key of ${target} is ${list(key)}, but rows with the same key can differ in ${column.source}, and would be merged.`,
    remedy,
  );
}

export function columnOfCollection(
  subject: string,
  column: ResultColumn,
  target: string,
  collection: string,
  label: string,
): Problem {
  return warning(
    "SM4041",
    `${subject}: ${column.source} fills ${target}, but differs between the elements of ${collection}, so the first one's value would be taken.`,
    `Label it ${label} and give the elements that property, or compute one value for all of them in a subquery.`,
  );
}

export function severalForOne(subject: string, target: string, table: string | undefined, isFolded = true): Problem {
  const outcome = isFolded ? "which has no key, so the first would be taken" : "and each would repeat its parent";
  const unique =
    table === undefined ? "" : ` If there is only one, add a UNIQUE constraint on the joined columns of ${table}.`;
  return warning(
    "SM4042",
    `${subject}: the join can give several rows for ${target}, ${outcome}.`,
    `Choose one with "left join lateral (select … order by … limit 1) … on true", or make the property a @OneToMany.${unique}`,
  );
}

export function foreignKeyColumn(
  subject: string,
  target: string,
  source: string,
  alias: string,
  collection: string,
): Problem {
  return warning(
    "SM4043",
    `${subject}: the key of ${target} is ${source}, but its other columns come from ${alias}. So ${collection} would never have more than one element.`,
    `Select the key from ${alias} instead of ${source}, and list the columns that you need in place of a *.`,
  );
}

export function nullableKey(subject: string, target: string, { source, nullability }: ResultColumn): Problem {
  return warning(
    "SM4044",
    `${subject}: ${source} is the key of ${target} and can be NULL, because ${nullability.reason ?? nullability.nulledBy[0]?.reason}. A row with a NULL key would be dropped.`,
    `Give such rows a key with coalesce(${source}, …), or rule them out with "${source} is not null".`,
  );
}

export function ownRowAsChild(subject: string, target: string, table: string, prefix: string): Problem {
  return warning(
    "SM4045",
    `${subject}: ${target} is filled from its parent's own row, so each would hold only itself.`,
    `Join ${table} a second time and label those columns ${prefix}column, or leave the property out with Omit<…>.`,
  );
}

export function swappedSelfJoin(subject: string, target: string, alias: string, parentAlias: string): Problem {
  return warning(
    "SM4046",
    `${subject}: ${target} takes the FROM item ${alias}, which is the parent's side of the self-join, so parent and child are swapped.`,
    `Name the children's side: @OneToMany("${parentAlias}"). Or swap the two aliases in the SQL.`,
  );
}

export function otherForeignKey(
  subject: string,
  target: string,
  alias: string,
  followed: string,
  named: string,
): Problem {
  return warning(
    "SM4047",
    `${subject}: ${target} takes the FROM item ${alias}, which is joined along ${followed} and not along ${named}.`,
    `Join it along ${named}, or give it the name of the property that it is meant for as its alias.`,
  );
}

export function otherParent(
  subject: string,
  target: string,
  alias: string,
  joinedTo: string,
  parentAlias: string,
  prefix: string | undefined,
): Problem {
  const relabel =
    prefix === undefined ? `move the property to the type that ${joinedTo} fills` : `label its columns ${prefix}column`;
  return warning(
    "SM4048",
    `${subject}: ${target} takes the FROM item ${alias}, which is joined to ${joinedTo} and not to ${parentAlias}.`,
    `Join it to ${parentAlias}, or ${relabel}.`,
  );
}

function inView(view: string | undefined): string {
  return view === undefined ? "" : ` in the view ${view}`;
}

export function limitedJoin(subject: string, target: string, view: string | undefined): Problem {
  return warning(
    "SM4049",
    `${subject}: the LIMIT or OFFSET${inView(view)} counts joined rows, and one ${target} can have several, so the result would be cut short.`,
    "Limit the parent's table alone, and join afterwards: from (select * from movie order by id limit 10) m left join … order by m.id",
  );
}

export function lostOrder(subject: string, view: string | undefined): Problem {
  return warning(
    "SM4050",
    `${subject}: the ORDER BY${inView(view)} is followed by a join or a grouping, which may give its rows in another order.`,
    "Repeat the ORDER BY at the end of the outermost statement.",
  );
}

export function multipliedAggregate(subject: string, { text, sibling, view }: MultipliedAggregate): Problem {
  return warning(
    "SM4051",
    `${subject}: ${text}${inView(view)} meets each of its rows once for every row of ${sibling}, which is joined beside them.`,
    "Compute it in a subquery of its own, as in (select count(*) from book b where b.author_id = a.id). For a count of keys, count(distinct …) works too.",
  );
}

export function joinedSiblings(
  subject: string,
  one: string,
  other: string,
  rewritten: string | undefined,
  keepsOrder: boolean,
): Problem {
  const order = keepsOrder ? "" : " (the children's ORDER BY terms then no longer order their parents)";
  return warning(
    "SM4052",
    `${subject}: ${one} and ${other} are both joined, so the server sends a row for every pairing of their elements.`,
    rewritten === undefined
      ? "Select each collection in a subquery in place of its join, labelled with its property's name, as in array(select c from comment c where c.post_id = p.id order by c.id) as comments. For an inner join, also add exists (…) to the WHERE clause."
      : `Select them as nested records${order}: ${rewritten}`,
  );
}
