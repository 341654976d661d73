// Every query takes a schema, which is empty for a name on the search path, and a name. None of them can raise an
// error, since a live server's session is shared with every other statement.

/** Objects below this id come with PostgreSQL. */
export const FIRST_USER_ID = 16384;

const named = (namespace: string, name: string, visible: string): string =>
  `${name} = $2::name and case when $1::text = '' then pg_catalog.${visible}
     else ${namespace} = (select oid from pg_catalog.pg_namespace where nspname = $1::text) end`;

/** A domain has its base type's category and output function. */
const category = (type: string): string =>
  `case when ${type}.typcategory = 'A' then 'array' when ${type}.typcategory = 'S' then 'text'
     when ${type}.typoutput::text in ('json_out', 'jsonb_out') then 'json' else 'other' end`;

/** Whether the type, or a domain below it, passes the test on `d`. */
const inDomains = (typeId: string, test: string): string =>
  `exists (with recursive d as (
     select * from pg_catalog.pg_type where oid = ${typeId}
     union all select b.* from pg_catalog.pg_type b join d on b.oid = d.typbasetype
   ) select from d where ${test})`;

/** The built-in type below any domains, as `int4` or `date[]`. An enum counts as text. */
const baseType = (typeId: string): string =>
  `(with recursive layer as (
     select ${typeId} as oid, '' as brackets
     union all select case when b.typbasetype <> 0 then b.typbasetype else b.typelem end,
       case when b.typbasetype <> 0 then brackets else '[]' end
     from layer join pg_catalog.pg_type b using (oid) where b.typbasetype <> 0 or b.typoutput::text = 'array_out'
   ) select case when b.typtype = 'e' then 'text' when b.oid < ${FIRST_USER_ID} then b.typname::text end || brackets
     from layer join pg_catalog.pg_type b using (oid) where b.typbasetype = 0 and b.typoutput::text <> 'array_out')`;

const DOMAIN_REFUSES_NULL = `d.typnotnull or exists (select from pg_catalog.pg_constraint k
  where k.contypid = d.oid and pg_catalog.pg_get_constraintdef(k.oid) = 'CHECK ((VALUE IS NOT NULL))')`;

const constraintOn = (column: string, test: string): string =>
  `exists (select from pg_catalog.pg_constraint k
     where k.conrelid = ${column}.attrelid and k.conkey = array[${column}.attnum] and ${test})`;

const checked = (column: string): string =>
  constraintOn(
    column,
    `k.contype = 'c' and pg_catalog.pg_get_constraintdef(k.oid) = format('CHECK ((%I IS NOT NULL))', ${column}.attname)`,
  );

const proven = (column: string): string =>
  `(${column}.attnotnull and not ${constraintOn(column, "k.contype = 'n' and not k.convalidated")} or ${checked(column)})`;

const columnName = (relation: string, number: string): string =>
  `(select attname from pg_catalog.pg_attribute where attrelid = ${relation} and attnum = ${number})`;

const holdsMicroseconds = (column: string): string =>
  `${column}.atttypmod not between 0 and 3
     and ${inDomains(`${column}.atttypid`, "d.typname in ('timestamp', 'timestamptz')")}
     and not ${inDomains(`${column}.atttypid`, "d.typtypmod between 0 and 3")}`;

/** `TriggerSource`s of the relation `c`. The bits of tgtype are ROW 1, BEFORE 2, INSERT 4, UPDATE 16 and INSTEAD 64. */
const TRIGGERS = `
  select g.tgtype & 4 <> 0 as "onInsert", g.tgtype & 16 <> 0 as "onUpdate", g.tgtype & 64 <> 0 as "isInstead",
    array(select ${columnName("g.tgrelid", "number")} from unnest(g.tgattr::int2[]) number) as "updateOf",
    l.lanname::text as language, p.prosrc as body, encode(g.tgargs, 'hex') as arguments
  from pg_catalog.pg_trigger g join pg_catalog.pg_proc p on p.oid = g.tgfoid
    join pg_catalog.pg_language l on l.oid = p.prolang
  where (g.tgrelid = c.oid or g.tgrelid in (select oid from below))
    and (g.tgtype & 3 = 3 or g.tgtype & 64 = 64) and g.tgenabled in ('O', 'A')
  union all
  select ev_type = '3', ev_type = '2', true, '{}', '', '', ''
  from pg_catalog.pg_rewrite where ev_class = c.oid and is_instead and ev_type in ('2', '3')`;

/** The names of the columns of `c` that an index's or a policy's expressions read, or that pass the test on `a`. */
const columnsUsedBy = (catalog: string, id: string, test = "false"): string =>
  `(select coalesce(json_agg(a.attname), '[]') from pg_catalog.pg_attribute a where a.attrelid = c.oid and (${test} or exists (
     select from pg_catalog.pg_depend d where d.classid = 'pg_catalog.${catalog}'::regclass and d.objid = ${id}
       and d.refobjid = c.oid and d.refobjsubid = a.attnum)))`;

export const RELATION = `
  with recursive c as (
    select * from pg_catalog.pg_class c where ${named("c.relnamespace", "c.relname", "pg_table_is_visible(c.oid)")}
  ), below as (
    select inhrelid as oid from pg_catalog.pg_inherits join c on inhparent = c.oid
    union select inhrelid from pg_catalog.pg_inherits join below on inhparent = below.oid
  )
  select c.oid as id, c.relname::text as name,
    (select nspname::text from pg_catalog.pg_namespace where oid = c.relnamespace) as schema,
    case c.relkind when 'r' then 'table' when 'p' then 'partitioned' when 'v' then 'view'
      when 'm' then 'materialized' when 'f' then 'foreign' else 'other' end as kind,
    -- PostgreSQL's own views outer-join along references that no constraint declares, which would raise false alarms.
    case when c.relkind in ('v', 'm') and c.oid >= ${FIRST_USER_ID} then pg_catalog.pg_get_viewdef(c.oid) end as "viewSql",
    (c.relhasrules and c.relkind <> 'v') or exists (
      select from pg_catalog.pg_trigger
      where (tgrelid = c.oid or tgrelid in (select oid from below))
        and (tgtype & 3 = 3 or tgtype & 64 = 64) -- BEFORE each row, or INSTEAD OF
    ) as "rewritesRows",
    (select coalesce(json_agg(source), '[]') from (${TRIGGERS}) source) as "triggerSources",
    (select coalesce(json_agg(${columnName("g.tgrelid", "number")}), '[]')
      from pg_catalog.pg_trigger g, unnest(g.tgattr::int2[]) number
      where g.tgrelid = c.oid or g.tgrelid in (select oid from below)) as "triggerColumns",
    (select coalesce(json_agg(json_build_object(
        'baseType', ${baseType("a.atttypid")},
        'name', a.attname, 'typeId', a.atttypid::int8, 'category', ${category("t")},
        'notNull', a.attnotnull or dom.refuses or ${checked("a")},
        'proven', dom.refuses or ${proven("a")},
        'provenBelow', (select bool_and(dom.refuses or ${proven("b")})
          from below join pg_catalog.pg_attribute b on b.attrelid = below.oid and b.attname = a.attname),
        'hasDefault', (a.atthasdef and a.attgenerated = '') or a.attidentity = 'd' or t.typdefaultbin is not null,
        'generated', a.attgenerated <> '' or a.attidentity = 'a',
        'holdsMicroseconds', t.typcategory = 'D' and ${holdsMicroseconds("a")}
      ) order by a.attnum), '[]')
      from pg_catalog.pg_attribute a join pg_catalog.pg_type t on t.oid = a.atttypid,
        lateral (select t.typtype = 'd' and ${inDomains("t.oid", DOMAIN_REFUSES_NULL)} as refuses offset 0) dom
      where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped) as columns,
    (select coalesce(json_agg(json_build_object(
        'columns', (select json_agg(${columnName("i.indrelid", "i.indkey[n]")} order by n) from generate_series(0, i.indnkeyatts - 1) n),
        'name', (select relname from pg_catalog.pg_class where oid = i.indexrelid),
        'isPrimary', i.indisprimary, 'countsNull', i.indnullsnotdistinct,
        'predicate', pg_catalog.pg_get_expr(i.indpred, i.indrelid)
      ) order by i.indisprimary desc, i.indexrelid), '[]')
      from pg_catalog.pg_index i
      where i.indrelid = c.oid and i.indisunique and i.indisvalid and not i.indisexclusion and i.indexprs is null) as "uniqueKeys",
    (select coalesce(json_agg(${columnsUsedBy("pg_class", "i.indexrelid", "a.attnum = any(i.indkey::int2[])")}), '[]')
      from pg_catalog.pg_index i
      where i.indrelid = c.oid and (i.indisexclusion or i.indisunique and i.indexprs is not null)) as "likelyKeys",
    (select coalesce(json_agg(${columnsUsedBy("pg_policy", "p.oid")}), '[]')
      from pg_catalog.pg_policy p where p.polrelid = c.oid and c.relrowsecurity) as "policyColumns",
    c.relkind <> 'p' and exists (select from below) as "hasChildTables",
    (select coalesce(json_agg(json_build_object('target', k.confrelid::int8, 'pairs', (
        select json_agg(json_build_array(${columnName("k.conrelid", "own")}, ${columnName("k.confrelid", "other")}))
        from unnest(k.conkey, k.confkey) pair(own, other)))), '[]')
      from pg_catalog.pg_constraint k where k.conrelid = c.oid and k.contype = 'f' and k.convalidated) as "foreignKeys",
    (select coalesce(json_agg((select json_agg(${columnName("k.conrelid", "number")}) from unnest(k.conkey) number)), '[]')
      from pg_catalog.pg_constraint k
      where k.conrelid = c.oid and k.contype = 'c' and cardinality(k.conkey) > 1
        and pg_catalog.pg_get_constraintdef(k.oid) ~* 'null') as "nullChecks"
  from c`;

export const ROUTINES = `
  select case p.prokind when 'a' then 'aggregate' when 'w' then 'window' else 'function' end as kind,
    p.oid < ${FIRST_USER_ID} as "builtIn", p.proisstrict as strict, p.provolatile = 'v' as volatile, p.proretset as "returnsSet",
    (p.pronargs - p.pronargdefaults)::int as "minArguments",
    case when p.provariadic = 0 then p.pronargs::int end as "maxArguments",
    case when t.typtype <> 'p' or t.typname = 'void' then ${category("t")} end as category,
    ${baseType("p.prorettype")} as "baseType",
    coalesce(
      (select json_agg(attname order by attnum) from pg_catalog.pg_attribute
        where attrelid = t.typrelid and attnum > 0 and not attisdropped),
      (select json_agg(name order by position) from unnest(p.proargnames, p.proargmodes) with ordinality a(name, mode, position)
        where mode in ('o', 'b', 't') having bool_and(coalesce(name, '') <> '')),
      '[]') as columns
  from pg_catalog.pg_proc p join pg_catalog.pg_type t on t.oid = p.prorettype
  where p.prokind <> 'p' and ${named("p.pronamespace", "p.proname", "pg_function_is_visible(p.oid)")}`;

export const NAMED_TYPE = `
  select ${baseType("t.oid")} as "baseType",
    ${category("t")} as category, ${inDomains("t.oid", DOMAIN_REFUSES_NULL)} as "notNull"
  from pg_catalog.pg_type t where ${named("t.typnamespace", "t.typname", "pg_type_is_visible(t.oid)")}`;

export const OPERATOR = `
  select coalesce(bool_and(p.proisstrict), false) as strict
  from pg_catalog.pg_operator o join pg_catalog.pg_proc p on p.oid = o.oprcode
  where ${named("o.oprnamespace", "o.oprname", "pg_operator_is_visible(o.oid)")}`;

/** Takes no arguments. */
export const RELATION_NAMES = `
  select c.relname::text as name, n.nspname::text as schema, pg_catalog.pg_table_is_visible(c.oid) as visible
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'v', 'm', 'f') and c.oid >= ${FIRST_USER_ID} and n.nspname <> 'sqlmap_loading'
  order by 3 desc, 2, 1`;

/** Takes only the schema. */
export const ROUTINE_NAMES = `
  select distinct p.proname::text as name
  from pg_catalog.pg_proc p join pg_catalog.pg_namespace n on n.oid = p.pronamespace
  where case when $1::text = '' then n.nspname = any(pg_catalog.current_schemas(true)) else n.nspname = $1::text end
  order by 1`;
