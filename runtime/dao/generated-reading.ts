export { foldTree, Forest, type TreeBranch } from "../fold/forest.js";
export { eachValueAt, skipAbsent, toSetGroups } from "../fold/groups.js";
