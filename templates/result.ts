import type { ResultPlan, RowSource, RowsReturn } from "../generator/model/result-plan.js";
import { zoneArgument } from "./encode.js";
import type { OutputFile } from "./file.js";
import { sentPresence, treeColumns } from "./fold-parts.js";
import { FoldWriter } from "./fold.js";
import { call, literal } from "./syntax.js";

const ROW_SHAPES = {
  list: "asIs",
  set: "toSet",
  one: "exactlyOne",
  oneOrNull: "oneOrNull",
  oneOrUndefined: "oneOrUndefined",
  entries: "entriesToMap",
  groups: "toGroups",
  setGroups: "toSetGroups",
};

/** The executor's last arguments: how to make results from rows, and how to make the return value from those. */
export function resultArguments(file: OutputFile, result: ResultPlan, statement: string, isBatch: boolean): string[] {
  if (result.kind === "count") {
    const shapes = { nothing: "nothing", count: isBatch ? "total" : "asIs", changed: "anyChanged", counts: "asIs" };
    return [file.runtime(shapes[result.returns])];
  }
  const { source, returns } = result;
  const writer = new FoldWriter(file, statement);
  const every = foldOf(file, writer, source);
  const values =
    "present" in source && source.present
      ? call(file.runtime("skipAbsent"), literal(sentPresence(source.present)), every)
      : every;
  const fold =
    "key" in returns
      ? call(file.runtime("groupBy"), `${returns.compared}`, writer.reader(returns.key, `${statement}Key`), values)
      : values;
  return [fold, ...shapeOf(file, returns)];
}

function shapeOf(file: OutputFile, returns: RowsReturn): string[] {
  if (returns.kind === "stream") return [];
  return [
    returns.kind === "map"
      ? call(file.runtime("toMap"), literal(returns.label))
      : file.runtime(ROW_SHAPES[returns.kind]),
  ];
}

function foldOf(file: OutputFile, writer: FoldWriter, source: RowSource): string {
  if (source.kind === "handler") {
    const { kind, gives, ref } = source.handler;
    const use = kind === "mapper" ? "mapWith" : gives === "container" ? "reduceToContainer" : "reduceWith";
    return call(file.runtime(use), file.userValue(ref), zoneArgument(file));
  }
  if (source.kind === "eachValue" && source.node.kind === "column" && source.node.index > 0)
    return call(file.runtime("eachValueAt"), `${source.node.index}`, writer.reader(source.node));
  if (!("key" in source) || source.node.kind === "column")
    return call(file.runtime(source.kind), writer.reader(source.node));
  if (source.tree)
    return call(file.runtime("foldTree"), treeColumns(source.tree), writer.opener(source.node, source.node.use));
  return call(
    file.runtime(source.kind === "byKey" ? "foldByKey" : "foldAdjacent"),
    literal(source.compared),
    writer.opener(source.node),
  );
}
