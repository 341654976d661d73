const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

// The catalog says which functions give NULL for a NULL argument. It does not say which give a value for all others.

export const TOTAL_FUNCTIONS = words(`
  abs acos age array_to_json array_to_string ascii asin atan atan2 bit_length btrim cardinality cbrt ceil ceiling
  char_length character_length chr clock_timestamp convert_from convert_to cos currval date date_bin date_trunc decode
  degrees div encode exp floor gcd gen_random_uuid host initcap isempty isfinite json_array_length json_strip_nulls
  json_typeof jsonb_array_length jsonb_insert jsonb_pretty jsonb_set jsonb_strip_nulls jsonb_typeof justify_days
  justify_hours justify_interval lcm left length like_escape ln log log10 lpad ltrim make_date make_interval make_time
  make_timestamp make_timestamptz md5 mod nextval normalize now octet_length overlay pg_backend_pid phraseto_tsquery pi
  plainto_tsquery position pow power quote_ident quote_literal radians random regexp_count regexp_like regexp_replace
  regexp_split_to_array repeat replace reverse right round row_to_json rpad rtrim setval setweight sha224 sha256 sha384
  sha512 sign similar_to_escape sin split_part sqrt starts_with statement_timestamp strpos substr tan timezone to_date
  to_hex to_json to_jsonb to_timestamp to_tsquery to_tsvector transaction_timestamp translate trunc ts_headline ts_rank
  ts_rank_cd uuidv4 uuidv7 version websearch_to_tsquery width_bucket`);

export const TOTAL_OPERATORS = words(
  `+ - * / % ^ & | << >> = <> < > <= >= ~ ~* !~ !~* ~~ ~~* !~~ !~~* ^@ @> <@ && ? ?| ?&`,
);

/** They give a value even for NULL arguments. */
export const NEVER_NULL_FUNCTIONS = words(`
  array_append array_prepend concat daterange int4range int8range json_build_array json_build_object jsonb_build_array
  jsonb_build_object num_nonnulls num_nulls numrange pg_typeof quote_nullable tsrange tstzrange`);

/** NULL exactly if their first argument is. */
export const FIRST_ARGUMENT_FUNCTIONS = words("array_remove array_replace concat_ws format string_to_array");

/** In FROM, no column of theirs is NULL. */
export const NOT_NULL_SET_FUNCTIONS = words(`
  generate_series generate_subscripts json_array_elements json_each json_object_keys jsonb_array_elements jsonb_each
  jsonb_object_keys regexp_split_to_table`);

/** NULL only over no rows. */
export const COLLECTING_AGGREGATES = words("array_agg json_agg json_object_agg jsonb_agg jsonb_object_agg");

/** NULL exactly if their first argument is NULL in every row. */
export const REDUCING_AGGREGATES = words(`
  any_value avg bit_and bit_or bit_xor bool_and bool_or every max min range_agg stddev_pop string_agg sum var_pop`);

/** They give a number whatever the rows. */
export const COUNTING_FUNCTIONS = words("count cume_dist dense_rank percent_rank rank regr_count row_number");

/** A cast of JSON's null to one of these types gives NULL. */
export const JSON_SCALAR_TYPES = words("bool float4 float8 int2 int4 int8 numeric");
