import { binderName, factoryName, mapperName } from "../generator/model/export-names.js";
import type { ModulePlan } from "../generator/model/plan.js";
import { emitBinder } from "./binder.js";
import { emitDao } from "./dao.js";
import { OutputFile } from "./file.js";
import { emitMapper } from "./mapper.js";
import { recordWriter } from "./records.js";
import { call } from "./syntax.js";

/** The text of one generated file, before formatting. */
export function emitModule(plan: ModulePlan): string {
  const file = new OutputFile(plan, recordWriter);
  const { entities } = plan.module;
  // Users import these, so they get their names before anything else can.
  const factories = plan.daos.map(({ dao }) => file.identifiers.global(factoryName(dao.name)));
  const mappers = entities.map(({ name }) => file.identifiers.global(mapperName(name)));
  const binders = entities.map(({ name }) => file.identifiers.global(binderName(name)));

  if (plan.localTimestamps) file.add("setup", `${call(file.runtime("useLocalTimestamps"))};`);
  plan.daos.forEach((dao, index) => emitDao(file, dao, factories[index]!));
  entities.forEach((entity, index) => {
    emitMapper(file, entity, mappers[index]!);
    emitBinder(file, entity, binders[index]!);
  });
  return file.render();
}
