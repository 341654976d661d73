import type { ModulePlan } from "../generator/model/plan.js";
import type { EntityPlan, NodePlan } from "../generator/model/result-plan.js";
import type { EntityType } from "../generator/model/types.js";

export function firstColumnOf({ fields }: EntityPlan): number {
  return Math.min(...fields.flatMap(({ source }) => (source.kind === "column" ? [source.index] : [])));
}

/** The objects that are made of columns alone, in a node or below it. */
function flatEntitiesIn(node: NodePlan): EntityPlan[] {
  if (node.kind === "column") return [];
  if (node.kind === "union") return node.variants.flatMap((variant) => flatEntitiesIn(variant.node));
  const children = node.fields.flatMap(({ source }) => ("node" in source ? [source.node] : []));
  if (children.length > 0) return children.flatMap(flatEntitiesIn);
  return node.fields.some(({ source }) => source.kind === "column") ? [node] : [];
}

/** The objects that a file reads from the same run of columns at several positions, so that one reader can serve all. */
export function movedEntities({ daos }: ModulePlan): Set<EntityPlan> {
  const roots = daos
    .flatMap(({ statements }) => statements)
    .flatMap(({ variants }) => variants)
    .flatMap(({ result, records }) => [
      ...(result.kind === "rows" && "node" in result.source ? [result.source.node] : []),
      ...[...(records?.reads.values() ?? [])].map(({ node }) => node),
    ]);
  const layouts = new Map<EntityType, Map<string, EntityPlan[]>>();
  for (const node of roots.flatMap(flatEntitiesIn)) {
    const first = firstColumnOf(node);
    const layout = node.fields
      .map(({ property, source }) => `${property.name} ${source.kind === "column" ? source.index - first : ""}`)
      .join();
    const ofType = layouts.get(node.entity) ?? new Map<string, EntityPlan[]>();
    layouts.set(node.entity, ofType.set(layout, [...(ofType.get(layout) ?? []), node]));
  }
  const groups = [...layouts.values()].flatMap((ofType) => [...ofType.values()]);
  return new Set(groups.filter((nodes) => new Set(nodes.map(firstColumnOf)).size > 1).flat());
}
