import path from "node:path";
import { expect, test } from "vitest";
import { repository } from "../cli/support.js";
import { compilerOptions, typeCases } from "./project.js";

const zod = (entry) => `import { z } from "${entry}";
  const row = z.object({ /** @PrimaryKey */ id: z.number(), /** @ColumnName("nick") */ name: z.string().optional() });`;
const drizzle = `import type { InferSelectModel } from "drizzle-orm"; import { integer, pgTable, text } from "drizzle-orm/pg-core";
  const name = text();
  const row = pgTable("t", { /** @PrimaryKey */ id: integer().primaryKey(), /** @ColumnName("nick") */ name });`;

const cases = {
  "a plain literal": `const row = { /** @PrimaryKey */ id: 1, /** @ColumnName("nick") */ name: "" }; type T = typeof row;`,
  Zod: `${zod("zod")} type T = z.infer<typeof row>;`,
  "Zod, extended and partial": `${zod("zod")} const more = row.extend({ age: z.number() }).partial(); type T = z.input<typeof more>;`,
  "Zod 3": `${zod("zod/v3")} type T = z.infer<typeof row>;`,
  "Drizzle's rows": `${drizzle} type T = typeof row.$inferSelect;`,
  "Drizzle's inserts": `${drizzle} type T = Partial<typeof row.$inferInsert>;`,
  "an interface over Drizzle": `${drizzle} interface T extends InferSelectModel<typeof row> { age: number }`,
};

const installed = (name) => [path.join(repository, "node_modules", name)];
const paths = {
  zod: installed("zod/index.d.ts"),
  "zod/v3": installed("zod/v3/index.d.ts"),
  "drizzle-orm": installed("drizzle-orm/index.d.ts"),
  "drizzle-orm/pg-core": installed("drizzle-orm/pg-core/index.d.ts"),
};
const { use } = typeCases(cases, {
  "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, paths } }),
});

test.for(Object.keys(cases))("tags on an object literal reach %s", (name) => {
  const properties = Object.fromEntries(use(name).type.properties.map((property) => [property.name, property]));
  expect(properties).toMatchObject({
    id: { primaryKey: true },
    name: { primaryKey: false, columnName: { read: "nick", write: "nick" } },
  });
});
