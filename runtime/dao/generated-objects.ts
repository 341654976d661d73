export { assemble, assembleEach, checkObject, type Template } from "../execution/assemble.js";
