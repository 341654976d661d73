import type { FunctionParameter, Node, ObjectWithArgs, TypeName } from "libpg-query";
import type { Location } from "../../model/location.js";
import { as, each, strings } from "../../sql/tree.js";
import { creates, type History, means, type ObjectName } from "./history.js";

/** The last CREATE of each overload that has not been dropped. */
export function routineOrigins(history: History, wanted: ObjectName, before = Infinity): Location[] {
  const found: Location[] = [];
  const seen = new Set<string>();
  for (const change of history.mentioning(wanted.name, before)) {
    const { tree, index, searchPath } = change;
    const isMeant = ({ objname }: ObjectWithArgs): boolean => means(strings(objname), wanted, searchPath);
    const dropped = each("ObjectWithArgs", as("DropStmt", tree)?.objects).filter(isMeant);
    if (dropped.some(({ args_unspecified }) => args_unspecified)) break;
    for (const { objargs } of dropped) seen.add(signature(each("TypeName", objargs)));

    const rename = as("RenameStmt", tree);
    const old = strings(as("ObjectWithArgs", rename?.object)?.objname);
    if (old.length > 0 && means(old.with(-1, rename!.newname!), wanted, searchPath))
      found.unshift(...routineOrigins(history, { ...wanted, name: old.at(-1)! }, index));

    const routine = as("CreateFunctionStmt", tree);
    const names = strings(routine?.funcname ?? as("DefineStmt", tree)?.defnames);
    if (!creates(names, wanted, change)) continue;
    const own = routine ? signature(inputsOf(routine.parameters).map(({ argType }) => argType!)) : String(index);
    if (!seen.has(own)) found.unshift(change.locate(wanted.name));
    seen.add(own);
  }
  return found;
}

function inputsOf(parameters: Node[] | undefined): FunctionParameter[] {
  return each("FunctionParameter", parameters).filter(({ mode }) => !/_(?:OUT|TABLE)$/.test(mode ?? ""));
}

function signature(types: readonly TypeName[]): string {
  return types.map(({ names, arrayBounds }) => strings(names).at(-1)! + (arrayBounds ? "[]" : "")).join();
}
