export { Column, EagerColumn } from "./api/column.ts";
export { DataFrame } from "./api/dataframe.ts";
export { EagerFrame } from "./api/eager-frame.ts";
export { Expr } from "./api/expr.ts";
export {
  allHorizontal,
  anyHorizontal,
  coalesce,
  col,
  date,
  len,
  lit,
  maxHorizontal,
  minHorizontal,
  sortedIndices,
  sumHorizontal,
  uniqueIndices,
  when,
  type When,
} from "./api/functions.ts";
export { GroupBy } from "./api/group-by.ts";
export { isNull } from "./api/is-null.ts";
export { iterate, list, struct } from "./api/nested-functions.ts";
export { collectAll, concat } from "./api/many-frames.ts";
export type { ReductionOptions, SortOptions, SpreadOptions } from "./api/method-options.ts";
export { Scalar } from "./api/scalar.ts";
export type { Columns, LiteralValue, Row, Schema, ValueOf } from "./api/types.ts";
export type { Backend } from "./backend/backend.ts";
export type { Execution, Extension, Level } from "./backend/contract.ts";
export type { Matrix } from "./data/to-array.ts";
export {
  datetime,
  type DatetimeDtype,
  type Dtype,
  duration,
  type DurationDtype,
  type ListDtype,
  type StructDtype,
  type TimeUnit,
} from "./dtypes.ts";
export { type DtypeKind, isDtype } from "./dtypes/parse.ts";
export {
  AmbiguousIterationError,
  ColumnNotFoundError,
  DTypeError,
  DuplicateColumnError,
  LimitError,
  OverflowError,
  ShapeError,
  UnrelatedColumnsError,
  UnsupportedError,
  ValueError,
} from "./errors.ts";
export {
  INTERCHANGE,
  type InterchangeBuffer,
  type InterchangeBuffers,
  type InterchangeColumn,
  type InterchangeDtype,
  type InterchangeFrame,
  type InterchangeOptions,
  type InterchangeProducer,
} from "./interchange/protocol.ts";
export { deserialize, type DeserializeOptions } from "./wire/deserialize.ts";
export { scan } from "./wire/scan.ts";
export { serialize } from "./wire/serialize.ts";
