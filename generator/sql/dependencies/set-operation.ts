import type { SelectStmt } from "libpg-query";
import { present } from "../../model/dependencies.js";
import { queryOf, type Level } from "../walk/scope.js";
import type { Context, Rows } from "./context.js";

/**
 * What fails within one arm fails in the union. Whether the arms agree with each other the build cannot tell, so the
 * rules take any two rows to come from the same arm.
 */
export function setOperationRows({ op, all, larg, rarg }: SelectStmt, { query, outer }: Level, context: Context): Rows {
  const { graph } = context;
  const { built, correlated } = graph.measure(() =>
    (op === "SETOP_UNION" ? [larg!, rarg!] : [larg!]).map((arm) =>
      graph.onSide(() => context.rowsOf(queryOf({ SelectStmt: arm }, outer).level!, context)),
    ),
  );
  const arms = built.map((arm) => arm.built);
  const row = graph.row("a UNION");
  graph.rule(
    [],
    built.map(({ start }) => present(start)),
    true,
  );
  graph.determine(
    arms.flatMap(({ rows }) => rows),
    [row],
    true,
  );
  const columns = query.outputs.map((_, index) => {
    const values = arms.flatMap(({ columns }) => columns[index] ?? []);
    const column = graph.computedFrom(values, true);
    graph.determine([column], values, true);
    graph.rule([present(column)], values.map(present), true);
    return column;
  });
  graph.determine([row], columns);
  if (!all) graph.determine([...columns, ...correlated], [row]);
  return { rows: [row], columns, orders: [] };
}
