import type { AnnotationName } from "./vocabulary.js";

/** An annotation of a Java library that sqlmap lacks. */
export interface ForeignTag {
  readonly library: string;
  /** The sqlmap form, in a sentence that follows "Remove it." */
  readonly advice: string;
  /** The annotation that can take its place as it stands. */
  readonly counterpart?: AnnotationName;
}

type Row = readonly [names: string, advice: string, counterpart?: AnnotationName];

const BOUND = "Parameters are bound by their names: write :name, or :name.property for an object's.";
const CODEC = "Convert the value with @UseCodec(codec), or list the codec under codecs in the config.";
const COLUMN = 'Name the column with @ColumnName("name"), if it differs from the property.';
const CREATOR = "The constructor is used as it is; mark a static method @Creator to use that instead.";
const ENUM = "Declare a union of literals or an enum whose values are the stored ones.";
const IGNORE = "Mark a property @Ignore to keep it from being bound and mapped.";
const NESTED = 'A property of an object type is nested as it is; @OneToOne("alias") names the FROM item that fills it.';

const ROSETTA: Row[] = [
  ["BindWithRosetta", BOUND],
  ["BindListWithRosetta", "Pass an array, and write in (:values)."],
  ["NestedOptional", "Declare the nested property as optional or nullable."],
  ["RosettaCreator", CREATOR, "Creator"],
  ["RosettaIgnore", IGNORE, "Ignore"],
  ["RosettaNaming", 'Write @Naming("snake_case") on the type, or set naming in the config.'],
  ["RosettaProperty", COLUMN, "ColumnName"],
  ["RosettaSerializationProperty RosettaGetter", 'Write @ColumnName({ write: "name" }).'],
  ["RosettaDeserializationProperty RosettaSetter", 'Write @ColumnName({ read: "name" }).'],
  ["RosettaValue RosettaSerialize RosettaDeserialize", CODEC],
];

const JDBI: Row[] = [
  [
    "GetGeneratedKeys",
    "End the SQL with RETURNING and the columns, such as `returning id`; else a number is the row count.",
  ],
  ["Bind BindBean BindFields BindMethods BindMap BindPojo BindJpa BindKotlin", BOUND],
  ["BindList BindIn", "Pass an array, and write in (:values)."],
  ["BindBeanList BindMethodsList", "Use @SqlBatch, which runs the statement for each item of an array."],
  [
    "Define DefineList DefineNamedBindings",
    "Write {{name}} in the SQL, for a parameter that is a union of string literals.",
  ],
  ["UseTemplateEngine UseStringTemplateEngine UseFreemarkerEngine UseSqlParser", "The SQL takes :name and {{name}}."],
  [
    "UseClasspathSqlLocator UseStringTemplateSqlLocator UseFreemarkerSqlLocator UseAnnotationSqlLocator",
    'Name the file in the statement: @SqlQuery({ file: "./query.sql" }).',
  ],
  ["SqlScript SqlScripts", "Give each statement a @SqlUpdate method, and call them in a transaction."],
  ["OutParameter OutParameterList", "Select from the function, and declare its columns in the return type."],
  ["AllowUnusedBindings", "Start an unused parameter's name with an underscore."],
  ["BatchChunkSize", "A batch needs no chunk size."],
  ["FetchSize", "Return an AsyncIterable, and set the fetchSize option."],
  ["MaxRows", "Write a LIMIT in the SQL."],
  ["QueryTimeOut", "Set the timeoutMs option, on the DAO or through withOptions."],
  ["Timestamped", "Write now() in the SQL."],
  [
    "RegisterBeanMapper RegisterBeanMappers RegisterConstructorMapper RegisterConstructorMappers RegisterFieldMapper RegisterFieldMappers RegisterKotlinMapper RegisterJoinRowMapper MapTo",
    "Rows are mapped to the return type. For columns with a prefix, call row.getRow(mapper, prefix) in a @UseRowMapper.",
  ],
  [
    "RegisterRowMapper RegisterRowMappers RegisterRowMapperFactory RegisterRowMapperFactories RegisterMapper RegisterMapperFactory",
    "Rows are mapped to the return type. To map them yourself, put @UseRowMapper(mapper) on the statement.",
  ],
  [
    "RegisterColumnMapper RegisterColumnMappers RegisterColumnMapperFactory RegisterColumnMapperFactories RegisterArgumentFactory RegisterArgumentFactories RegisterObjectArgumentFactory RegisterObjectArgumentFactories",
    CODEC,
  ],
  ["RegisterCollector RegisterCollectorFactory", "Return an array, a Set or a Map, or use @UseRowReducer(reducer)."],
  ["CreateSqlObject", "In a DAO class, pass databaseOf(this) to the other DAO's factory."],
  ["Nested", NESTED],
  ["PropagateNull", "Mark the nested type's key @PrimaryKey: the object is absent where that is NULL."],
  ["JdbiConstructor", CREATOR, "Creator"],
  ["Unmappable", IGNORE, "Ignore"],
  ["JdbiProperty", IGNORE],
  ["Json EncodedJson", "Mark the property @StoredAsJson; a json or jsonb column needs nothing."],
  ["EnumByName EnumByOrdinal UseEnumStrategy DatabaseValue", ENUM],
];

const JPA: Row[] = [
  ["Id", "Mark the key @PrimaryKey.", "PrimaryKey"],
  ["EmbeddedId IdClass MapsId", "Mark each property of the key @PrimaryKey."],
  ["Column", COLUMN, "ColumnName"],
  ["AttributeOverride AttributeOverrides", COLUMN],
  ["Transient", IGNORE, "Ignore"],
  ["ManyToOne", `Join its table in the SQL. ${NESTED}`],
  ["Embedded Embeddable", NESTED],
  ["ManyToMany", 'Join through the link table in the SQL, and mark the collection @OneToMany("alias").'],
  ["ElementCollection CollectionTable", 'Join its table in the SQL, and mark the collection @OneToMany("alias").'],
  [
    "JoinColumn JoinColumns JoinTable PrimaryKeyJoinColumn PrimaryKeyJoinColumns AssociationOverride AssociationOverrides",
    "Write the join in the SQL.",
  ],
  ["Table SecondaryTable SecondaryTables", "Name the table in each statement's SQL."],
  [
    "GeneratedValue SequenceGenerator TableGenerator",
    "Give the column a default, leave it out of the INSERT, and read it with RETURNING.",
  ],
  ["Convert Converts Converter", CODEC],
  ["Enumerated EnumeratedValue", ENUM],
  ["Basic Lob Temporal", "The property's type and the column's decide how a value is converted."],
  ["OrderBy OrderColumn", "Write ORDER BY in the SQL: a collection keeps the order of the rows."],
  [
    "MapKey MapKeyColumn MapKeyJoinColumn MapKeyClass MapKeyEnumerated",
    'Return a Map from a statement that has @KeyColumn("label").',
  ],
  ["Version", "Compare and raise the version in the UPDATE, and check the count that it returns."],
  [
    "Inheritance DiscriminatorColumn DiscriminatorValue",
    "Declare a union of object types with a discriminant property.",
  ],
  ["MappedSuperclass", "Properties and their annotations are inherited through extends."],
  [
    "NamedQuery NamedQueries NamedNativeQuery NamedNativeQueries NamedStoredProcedureQuery",
    "Declare a DAO method with @SqlQuery or @SqlUpdate.",
  ],
  [
    "SqlResultSetMapping SqlResultSetMappings NamedEntityGraph NamedEntityGraphs",
    "The statement's SQL and return type decide what is mapped.",
  ],
  [
    "PrePersist PostPersist PreUpdate PostUpdate PreRemove PostRemove PostLoad EntityListeners",
    "Nothing calls it: do the work in a method of a DAO class, or in a trigger.",
  ],
  ["Cacheable", "Results are never cached."],
];

const JTA: Row[] = [
  ["Transactional", "Mark an async method of a DAO class @Transaction, or call db.transaction.", "Transaction"],
];

export const FOREIGN_TAGS: ReadonlyMap<string, ForeignTag> = new Map(
  Object.entries({ Rosetta: ROSETTA, Jdbi: JDBI, JPA, JTA }).flatMap(([library, rows]) =>
    rows.flatMap(([names, advice, counterpart]) =>
      names.split(" ").map((name) => [name, { library, advice, ...(counterpart && { counterpart }) }] as const),
    ),
  ),
);
