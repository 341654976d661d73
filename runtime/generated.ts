// `sqlmap/runtime`: what generated code imports. It is not for hand-written code, but files that an earlier release
// generated must keep working, so a name here keeps its meaning.
export { type Binding, type BoundEntity, boundEntity, variantBindings } from "./adhoc/binder.js";
export { encodeByKind } from "./adhoc/infer.js";
export { ambientSessions } from "./dao/ambient-sessions.js";
export { createClassDao } from "./dao/class-dao.js";
export { createDao } from "./dao/handles.js";
export { transactional } from "./dao/transactional.js";
export { spliced, splicedStream } from "./dao/variants.js";
export { assemble, assembleEach, checkObject, type Template } from "./execution/assemble.js";
export { batch, batchQuery, batchStream } from "./execution/batch.js";
export { copy } from "./execution/copy.js";
export { query, update } from "./execution/query.js";
export type { Queryable } from "./execution/session.js";
export { stream } from "./execution/stream.js";
export { type Branch, Branches, Leaves, OneBranch, OneLeaf } from "./fold/children.js";
export { foldTree, Forest, type TreeBranch } from "./fold/forest.js";
export { eachValueAt, skipAbsent, toSetGroups } from "./fold/groups.js";
export { keyOf } from "./fold/key-index.js";
export {
  anyChanged,
  asIs,
  entriesToMap,
  exactlyOne,
  nothing,
  oneOrNull,
  oneOrUndefined,
  toGroups,
  toMap,
  toSet,
  total,
} from "./fold/results.js";
export { eachRow, eachValue, foldAdjacent, foldByKey, groupBy } from "./fold/roots.js";
export type { JsonCodec } from "./json-codec.js";
export { decodeBinaryJson, decodeJson, reviveEmbedded } from "./json/document.js";
export {
  reviveAnyObject,
  reviveAnyValue,
  reviveAsIs,
  reviveBigint,
  reviveBoolean,
  reviveBuffer,
  reviveBytes,
  reviveDate,
  reviveLocalDate,
  reviveNumber,
  reviveOneOf,
  reviveStrictString,
  reviveString,
  reviveWith,
} from "./json/revive-scalars.js";
export {
  convertPart,
  jsonObject,
  orMissing,
  orNull,
  orUndefined,
  otherFields,
  reviveArray,
  reviveEither,
  reviveField,
  reviveMap,
  reviveOpenTuple,
  reviveRecord,
  reviveSet,
  reviveTuple,
} from "./json/revive-structures.js";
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
} from "./json/rich-types.js";
export {
  encodeBinaryJson,
  encodeJson,
  storeArray,
  storeAsIs,
  storeBoolean,
  storeBytes,
  storeDate,
  storeEither,
  storeFields,
  storeMap,
  storeNullable,
  storeNumber,
  storeOneOf,
  storeOpenTuple,
  storeOptional,
  storeRecord,
  storeString,
  storeTuple,
  storeVariant,
} from "./json/store.js";
export { reviveTimes } from "./json/times.js";
export type { Options } from "./options.js";
export { floatsColumn, multirangeColumn, rangeColumn, temporalColumn } from "./reducers/column-rich-types.js";
export {
  arrayColumn,
  bigintColumn,
  booleanColumn,
  bufferColumn,
  bytesColumn,
  dateColumn,
  jsonColumn,
  nullableColumn,
  numberColumn,
  oneOfColumn,
  optionalColumn,
  setColumn,
  storedJsonColumn,
  stringColumn,
  unknownColumn,
} from "./reducers/column-types.js";
export {
  entityMapper,
  type EntityShape,
  type UnionShape,
  UNSELECTED,
  type Unselected,
} from "./reducers/entity-shape.js";
export { mapWith, reduceToContainer, reduceWith } from "./reducers/reduce.js";
export type { EntityMapper } from "./reducers/types.js";
export { readDate, readEmpty, readFloat } from "./rows/readers.js";
export { readRecord, readRecords, recordType } from "./rows/records.js";
export type { Row } from "./rows/row.js";
export type { Column, Statement } from "./statement.js";
export type { ArgumentsOf, ElementOf, Fields, KeyOf, ResultOf, ValueOf, Writable } from "./type-helpers.js";
export {
  bind,
  bindEach,
  bindNullable,
  bindOptional,
  checkDefined,
  checkPresent,
  checkVariant,
  isOneOf,
} from "./values/bind.js";
export { decodeArray, decodeSet } from "./values/decode-array.js";
export { decodeFloat } from "./values/decode-float.js";
export { decodeIntervalText, decodePeriodText } from "./values/decode-styled.js";
export {
  decodeDate,
  decodeDayText,
  decodeInstantText,
  decodeLocalDate,
  decodeTimestampText,
} from "./values/decode-time.js";
export {
  branded,
  decodeBoolean,
  decodeBuffer,
  decodeBytes,
  decodeOneOf,
  decodeText,
  decodeWith,
} from "./values/decode.js";
export { encodeArray, encodeAsList, encodeUntypedArray } from "./values/encode-array.js";
export { encodeRecord, encodeRecords } from "./values/encode-record.js";
export {
  encodeDate,
  encodeDayText,
  encodeLocalDate,
  encodeLocalInstantText,
  encodeLocalTimestampText,
  encodeTimestampText,
} from "./values/encode-time.js";
export {
  encodeBigint,
  encodeBoolean,
  encodeBytes,
  encodeEither,
  encodeFloat,
  encodeInt,
  encodeOneOf,
  encodePresence,
  encodeText,
  encodeWith,
} from "./values/encode.js";
export { decodeHstore, encodeHstore } from "./values/hstore.js";
export { decodeBigint, decodeInt } from "./values/numbers.js";
export { decodeMultirange, decodeRange, encodeMultirange, encodeRange, encodeUntypedRange } from "./values/range.js";
export { decodeTemporal, encodeTemporal } from "./values/temporal.js";
export { decodeFloats, decodeVector, encodeHalfVector, encodeVector } from "./values/vector.js";
export { useLocalTimestamps } from "./values/zone.js";
