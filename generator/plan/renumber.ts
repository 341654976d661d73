import type {
  CollectionPlan,
  ColumnPlan,
  FieldPlan,
  KeyPlan,
  NodePlan,
  Presence,
  ResultPlan,
  RowSource,
} from "../model/result-plan.js";

/** The plan with `change` applied to every index of a result column in it. */
export function renumber(result: ResultPlan, change: (index: number) => number): ResultPlan {
  // A negative index names a table's key, not a result column.
  const all = (indexes: readonly number[]): number[] => indexes.map((index) => (index < 0 ? index : change(index)));
  const column = (plan: ColumnPlan): ColumnPlan => ({ ...plan, index: change(plan.index) });
  const keyed = <P extends KeyPlan>(plan: P): P => ({ ...plan, key: all(plan.key), compared: all(plan.compared) });
  const present = <P extends Presence>(plan: P): P => ({ ...plan, presence: all(plan.presence) });

  function collection<P extends CollectionPlan>(plan: P): P {
    const { tree } = plan;
    return { ...keyed(plan), ...(tree && { tree: { ...tree, own: keyed(tree.own), parent: keyed(tree.parent) } }) };
  }

  function field({ property, source }: FieldPlan): FieldPlan {
    if (source.kind === "end") return { property, source };
    if (source.kind === "column") return { property, source: column(source) };
    return { property, source: { ...present(collection(source)), node: node(source.node) } };
  }

  function node(plan: NodePlan): NodePlan {
    if (plan.kind === "column") return column(plan);
    if (plan.kind === "entity") return { ...plan, fields: plan.fields.map(field) };
    const variants = plan.variants.map((one) => ({
      ...one,
      node: { ...one.node, fields: one.node.fields.map(field) },
    }));
    return { ...plan, tag: column(plan.tag), variants };
  }

  function rows(source: RowSource): RowSource {
    if (source.kind === "handler") return source;
    return {
      ...("key" in source ? collection(source) : source),
      ...(source.present && { present: present(keyed(source.present)) }),
      node: node(source.node),
    };
  }

  if (result.kind === "count") return result;
  const { source, returns } = result;
  return {
    ...result,
    source: rows(source),
    returns: "key" in returns ? { ...returns, key: column(returns.key), compared: change(returns.compared) } : returns,
  };
}
