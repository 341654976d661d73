import { describe, expect, test } from "vitest";
import { project, typeCases } from "./project.js";

describe("spellings that make id the key", () => {
  const sources = [
    "interface T { a: 1; /** @PrimaryKey */ id: 1 }",
    "type T = { a: 1, /** The key. @PrimaryKey */ id: 1 }",
    'interface T { a: "/** @PrimaryKey */"; /** Remark. */ /** @PrimaryKey() */\n/** More. */ readonly id: 1 }',
    "interface T { /** Not `@PrimaryKey`.\n * ```\n * @PrimaryKey\n * ```\n */ a: 1; /** @see a\n * @PrimaryKey (unique) */ id: 1 }",
    "export class T { constructor(readonly a: 1, private /** @PrimaryKey */ readonly id: 1) {} }",
    "export class T { a = 1; /** @PrimaryKey */ get id() { return 1 } set id(value) {} }",
    'import { PrimaryKey as Id } from "sqlmap"; export class T { a = 1; @Id() id = 1 }',
    'import * as db from "sqlmap"; export class T { a = 1; @db.PrimaryKey id = 1 }',
    'import * as db from "sqlmap"; const { PrimaryKey: Id } = db; export class T { a = 1; @Id id = 1 }',
    'import { Key, Renamed } from "./barrel.js"; export class T { @Renamed("x") a = 1; @Key id = 1 }',
    'import { PrimaryKey } from "./other.js"; export class T { @PrimaryKey a = 1; @PrimaryKey /** @PrimaryKey */ id = 1 }',
    'import { PrimaryKey } from "installed"; export class T { a = 1; constructor(@PrimaryKey readonly id: 1) {} }',
    "/** Has a @PrimaryKey, by a@Entity.com. @entity @ignore */ interface T { /** @ignore @default 1 @Column('a') */ a: 1; /** @PrimaryKey */ id: 1 }",
  ];
  const cases = typeCases(Object.fromEntries(sources.map((source) => [source, source])), {
    "barrel.ts":
      'import { ColumnName } from "sqlmap"; export { PrimaryKey as Key } from "sqlmap"; export const Renamed = ColumnName;',
    "other.ts": "export declare const PrimaryKey: any;",
    "node_modules/installed/package.json": '{ "name": "sqlmap", "types": "dist/cjs/runtime/annotations.d.ts" }',
    "node_modules/installed/dist/cjs/runtime/annotations.d.ts": "export declare const PrimaryKey: any;",
  });
  test.each(sources)("%s", (source) => {
    const keys = cases.use(source).type.properties.map(({ name, primaryKey }) => [name, primaryKey]);
    expect(Object.fromEntries(keys)).toEqual({ a: false, id: true });
  });
});

describe("mistakes", () => {
  const table = {
    "interface T { id: 1; /** @PrimaryKey */ }": "SM1101 @PrimaryKey",
    "interface T { id: /** @PrimaryKey */ 1 }": "SM1101 @PrimaryKey",
    '/** @Entity */ import "./x.js"; type T = 1': "SM1101 @Entity",
    "/** @PrimaryKey */ interface T { id: 1 }": "SM1102 @PrimaryKey",
    "/** @SqlQuery select 1 */ function find() {} type T = 1": "SM1102 @SqlQuery",
    'import { Ignore } from "sqlmap"; class T { @Ignore static a = 1 }': "SM1102 @Ignore",
    "interface T { /** @Transaction */ run?(): Promise<void> }": "SM1102 @Transaction",
    'interface T { /** @ColumnName("a") @ColumnName("b") */ id: 1 }': "SM1103 @ColumnName",
    "interface T { /** @Primarykey */ id: 1 }": "SM1104 @Primarykey",
    "interface T { /** @oneToMany */ id: 1[] }": "SM1104 @oneToMany",
    "/** @Entiyt */ interface T { id: 1 }": "SM1104 @Entiyt",
    "interface T { /** @ColumnName movie_id */ id: 1 }": "SM1105 @ColumnName",
    'interface T { /** @ColumnName("a" */ id: 1 }': "SM1105 @ColumnName",
    'interface T { /** @ColumnName("a" "b") */ id: 1 }': "SM1105 @ColumnName",
    "interface T { /** @ColumnName(1) */ id: 1 }": "SM1105 1",
    "interface T { /** @PrimaryKey(true) */ id: 1 }": "SM1105 true",
    "interface T { /** @StoredAsJson({ binry: true }) */ id: 1 }": "SM1105 { binry: true }",
    'let name = "a"; interface T { /** @ColumnName(name) */ id: 1 }': "SM1106 name",
    "const a: string = b, b: string = a; interface T { /** @ColumnName(a) */ id: 1 }": "SM1106 b",
    "interface T { /** @OneToMany(song) */ id: 1[] }": "SM1107 song",
    "interface T { /** @Ignore @PrimaryKey */ id: 1 }": "SM1111 @PrimaryKey",
    "interface T {\n// @PrimaryKey\nid: 1 }": "SM1112 @PrimaryKey",
    "interface T { id: 1; /** @PrimaryKey */\nname: 1 }": "SM1113 @PrimaryKey",
    "interface T { /** @OneToMany song */ id: 1[] }": "SM1114 @OneToMany",
    "interface T { /** @OneToMany */ id: 1 }": "SM1201 @OneToMany",
    "interface T { /** @OneToOne */ id: T[] }": "SM1202 @OneToOne",
    'interface T { /** @StoredAsJson({ empty: "none" }) */ id: 1 }': 'SM1203 "none"',
    "export class T { a = 1; /** @Creator */ static async of() { return new T() } }": "SM1204 @Creator",
    "/** @Entity */ interface T { id: 1 }": "SM1205 @Entity",
    "/** @Entity */ export type T = string[]": "SM1205 @Entity",
    'interface A { id: 1 } /** @Naming("lowercase") */ type T = A': "SM1206 @Naming",
    "interface T { id: 1, = }": "SM1002 =",
  };
  const cases = typeCases(Object.fromEntries(Object.keys(table).map((source) => [source, source])));
  test.each(Object.entries(table))("%s", (source, expected) => expect(cases.problems(source)).toEqual([expected]));
});

test("decorators count even where the package cannot be resolved", () => {
  const { statements } = project({
    "tsconfig.json": '{ "compilerOptions": { "lib": ["es2022"] } }',
    "dao.ts": 'import { SqlQuery as Q } from "sqlmap"; export class Dao { @Q("select 1") one!: () => Promise<1> }',
  });
  expect(statements("dao.ts").one.action.sql.text).toBe("select 1");
});
