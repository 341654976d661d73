import type { Node } from "libpg-query";

type KindsOf<Union> = Union extends unknown ? keyof Union : never;
type Kind = KindsOf<Node>;
type Body<K extends Kind> = Extract<Node, Record<K, unknown>>[K];

/** The node's fields, if it is of this kind. */
export function as<K extends Kind>(kind: K, node: Node | undefined): Body<K> | undefined {
  return (node as Partial<Record<K, Body<K>>> | undefined)?.[kind];
}

/** The fields of those nodes that are of this kind. */
export function each<K extends Kind>(kind: K, nodes: readonly Node[] | undefined): Body<K>[] {
  return (nodes ?? []).map((node) => as(kind, node)).filter((body) => body !== undefined);
}

export function strings(nodes: readonly Node[] | undefined): string[] {
  return each("String", nodes).map((string) => string.sval ?? "");
}

/** A list's items; any other node is a list of one. */
export function itemsOf(node: Node | undefined): Node[] {
  return as("List", node)?.items ?? (node ? [node] : []);
}

/** Every node in a part of a tree, outermost first. It looks inside a node unless `enter` says no. */
export function nodesIn(tree: unknown, enter: (node: Node) => boolean = () => true): Node[] {
  const nodes: Node[] = [];
  const pending = [tree];
  for (const part of pending) {
    if (typeof part !== "object" || part === null) continue;
    if (isNode(part)) {
      nodes.push(part);
      if (!enter(part)) continue;
    }
    for (const child of Object.values(part)) if (typeof child === "object") pending.push(child);
  }
  return nodes;
}

/** A node is an object with one key, its kind, which has a capital where a field's name has none. */
function isNode(part: object): part is Node {
  for (const key in part) return key >= "A" && key < "a";
  return false;
}

/** The terms of `a AND b AND c`. */
export function conjuncts(condition: Node | undefined): Node[] {
  const bool = as("BoolExpr", condition);
  return bool?.boolop === "AND_EXPR" ? (bool.args ?? []).flatMap(conjuncts) : itemsOf(condition);
}

export function withoutCasts(node: Node | undefined): Node | undefined {
  const cast = as("TypeCast", node);
  return cast ? withoutCasts(cast.arg) : node;
}

/** The parameter of `x [not] in (:list)`. */
export function listParameter(expression: Body<"A_Expr">): Body<"ParamRef"> | undefined {
  const items = expression.kind === "AEXPR_IN" ? itemsOf(expression.rexpr) : [];
  return items.length === 1 ? as("ParamRef", withoutCasts(items[0])) : undefined;
}

/** The node for `a = b`, which is what each WHEN of `case a when b` tests. */
export function equality(lexpr: Node, rexpr: Node): Node {
  return { A_Expr: { kind: "AEXPR_OP", name: [{ String: { sval: "=" } }], lexpr, rexpr } };
}
