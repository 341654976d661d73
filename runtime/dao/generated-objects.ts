export { assemble, assembleEach, type Template } from "../execution/assemble.js";
