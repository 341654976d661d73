export { ColumnPrefix } from "../annotations.js";
