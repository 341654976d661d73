export { type Violation, violationOf } from "../violation.js";
