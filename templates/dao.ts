import type { DaoClass } from "../generator/model/declarations.js";
import type { DaoPlan } from "../generator/model/plan.js";
import type { OutputFile } from "./file.js";
import { StatementWriter } from "./statement.js";
import { call, entry, literal, object, typeKey } from "./syntax.js";

/** Writes a DAO's exported `create…` function. */
export function emitDao(file: OutputFile, plan: DaoPlan, factory: string): void {
  const { dao, statements } = plan;
  const type = file.userType(dao.ref);
  const entries = statements.map((one) => entry(one.statement.name, new StatementWriter(file, dao.name, one).method()));
  const methods = `({\n${entries.join(",\n")},\n})`;
  const created = dao.class
    ? call(
        `${file.runtime("createClassDao")}<${type}>`,
        "db",
        "options",
        classDefinition(file, plan, dao.class, methods),
      )
    : call(`${file.runtime("createDao")}<${type}>`, "db", "options", `(session) => ${methods}`);
  const parameters = `db: ${file.runtimeType("Queryable")}, ${optionsParameter(file, type, dao.class)}`;
  file.add("exports", `export function ${factory}(${parameters}): ${type} {\nreturn ${created};\n}`);
}

function optionsParameter(file: OutputFile, type: string, daoClass: DaoClass | undefined): string {
  const options = file.runtimeType("Options");
  if (!daoClass || daoClass.constructorArguments === "none") return `options?: ${options}`;
  const mark = daoClass.constructorArguments === "optional" ? "?" : "";
  return `options${mark}: ${options} & { args${mark}: ConstructorParameters<typeof ${type}> }`;
}

function classDefinition(file: OutputFile, { dao, statements }: DaoPlan, daoClass: DaoClass, methods: string): string {
  const base = file.userValue(dao.ref);
  // Pick would refuse a protected member.
  const members = statements.map(({ statement: { name } }) => `${typeKey(name)}: ${base}[${literal(name)}];`);
  const type = file.share(
    "types",
    [`${dao.name}Statements`],
    (name) => `interface ${name} {\n${members.join("\n")}\n}`,
  );
  const transactions = daoClass.transactions.map(({ name, options }) =>
    entry(name, call(file.runtime("transactional"), Object.keys(options).length > 0 && literal(options))),
  );
  return object({
    base,
    statements: `(session): ${type} => ${methods}`,
    transactions: transactions.length > 0 && `{ ${transactions.join(", ")} }`,
    ambient: daoClass.needsOwnThis && file.runtime("ambientSessions"),
    outerProxy: daoClass.outerProxy && "true",
  });
}
