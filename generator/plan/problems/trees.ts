import type { ResultColumn } from "../../model/description.js";
import { error, type Problem } from "./problem.js";

export function unusableTree(subject: string, target: string, fault: string, remedy: string): Problem {
  return error("SM4033", `${subject} cannot arrange ${target} as a tree: ${fault}.`, remedy);
}

export function incomparableParent(subject: string, target: string, parent: ResultColumn, key: ResultColumn): Problem {
  return error(
    "SM4034",
    `${subject}: the parent's key of ${target}, ${parent.source}, is ${parent.type.display}, but the key ${key.source} is ${key.type.display}.`,
    `List a composite parentKey in the order of the key. Otherwise select ${parent.source}::${key.type.display} as "${parent.label}".`,
  );
}

export function streamedTree(subject: string, target: string): Problem {
  return error(
    "SM4035",
    `${subject} streams ${target}, but a tree is whole only after its last row.`,
    "Return a Promise of an array, or stream the rows with the children left out by Omit<…>.",
  );
}
