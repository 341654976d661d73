export {
  numberBound,
  reviveFloats,
  reviveMultirange,
  reviveRange,
  reviveTemporal,
  reviveVector,
  storeFloats,
  storeRange,
  storeTemporal,
  stringBound,
} from "../json/rich-types.js";
export { floatsColumn, multirangeColumn, rangeColumn, temporalColumn } from "../reducers/column-rich-types.js";
export { decodeHstore, encodeHstore } from "../values/hstore.js";
export { decodeMultirange, decodeRange, encodeMultirange, encodeRange, encodeUntypedRange } from "../values/range.js";
export { decodeTemporal, encodeTemporal } from "../values/temporal.js";
export { decodeFloats, decodeVector, encodeHalfVector, encodeVector } from "../values/vector.js";
