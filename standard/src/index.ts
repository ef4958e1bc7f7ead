export { Column, EagerColumn } from "./api/classes/column.ts";
export { DataFrame } from "./api/classes/dataframe.ts";
export { EagerFrame } from "./api/classes/eager-frame.ts";
export { Expr } from "./api/classes/expr.ts";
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
} from "./api/functions/functions.ts";
export { GroupBy } from "./api/classes/group-by.ts";
export { isNull } from "./api/functions/is-null.ts";
export { iterate, list, struct } from "./api/functions/nested-functions.ts";
export { collectAll, concat } from "./api/functions/many-frames.ts";
export type { ReductionOptions, SortOptions, SpreadOptions } from "./api/options/method-options.ts";
export { Scalar } from "./api/classes/scalar.ts";
export type { Columns, LiteralValue, Row, Schema, ValueOf } from "./api/classes/types.ts";
export type { Backend } from "./api/classes/backend.ts";
export type { Execution, Extension, Level } from "./contract/contract.ts";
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
} from "./dtypes/dtype.ts";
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
} from "./basics/errors.ts";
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
