/** What a column was in Polars where its dtype does not say: Enum, Categorical, Array and Null. */
import type { ColumnData, Field, LibraryType } from "@isoframe/standard/data/column-data";
import { type Dtype, sameDtype } from "@isoframe/standard/dtypes/dtype";
import { type LazyFrame, type Series, toRust } from "../library/binding.ts";
import { asStruct, col, element, type Expr, nth, untypedNull, when } from "../library/expr.ts";
import type { Json } from "../library/json.ts";
import { polarsName } from "../library/names.ts";
import { collectFrame, computeFrom } from "../library/query.ts";
import type { NestedType } from "../library/types.ts";
import { exactType } from "./native-types.ts";
import { readKnown } from "./read-known.ts";

const LIBRARY = "polars";

export const NULL_TYPE: LibraryType = { library: LIBRARY, type: '"Null"', detail: "float64" };

/** One column of a user's query. Each getter runs a part of that query, once, when it is read. */
export class SourceColumn implements LibraryType {
  readonly library = LIBRARY;
  /** The dtype that the column came with. */
  readonly detail: Dtype;
  readonly #query: LazyFrame;
  #empty: Series | undefined;
  #type: string | undefined;

  constructor(frame: LazyFrame, name: string, dtype: Dtype) {
    this.#query = frame.select([toRust(col(name).inline())]);
    this.detail = dtype;
  }

  get type(): string {
    return (this.#type ??= JSON.stringify(exactType(this.#withoutRows())));
  }

  #withoutRows(): Series {
    return (this.#empty ??= collectFrame(this.#query.slice(0, 0)).getColumns()[0]!);
  }

  /** An Enum's type lists them. */
  declaredCategories(): ColumnData {
    const listed = nth(0).call({ Categorical: "GetCategories" });
    return lazyTexts(() => computeFrom(this.#withoutRows(), listed));
  }

  /** All Categoricals of a process share one list, so a column's own are read from its rows. */
  usedCategories(): ColumnData {
    const isStable = true;
    const used = nth(0).call("DropNulls").call({ Unique: isStable });
    return lazyTexts(
      () => collectFrame(this.#query.select([toRust(used.inline())])).getColumns()[0]!,
    );
  }
}

function lazyTexts(find: () => Series): ColumnData {
  let texts: ColumnData | undefined;
  const read = (): ColumnData => (texts ??= readKnown(find(), "string"));
  return {
    dtype: "string",
    validity: null,
    get length() {
      return read().length;
    },
    get values() {
      return read().values;
    },
  };
}

/** The type that a column came as, unless it has taken another dtype since, as an untyped one may. */
export function typeThatCame({ cameAs, dtype }: Field): Json | undefined {
  const applies = cameAs?.library === LIBRARY && sameDtype(cameAs.detail as Dtype, dtype);
  return applies ? (JSON.parse(cameAs.type) as Json) : undefined;
}

/** Makes the parts that `type` has as Null anew, since a cast to Null changes nothing. */
export function withNullTypes(value: Expr, type: Json): Expr {
  if (type === "Null") return when(value.isNull(), untypedNull);
  const { List, Array: array, Struct: fields } = type as NestedType;
  const inner = List ?? array?.[0];
  if (inner !== undefined) {
    const elements = withNullTypes(element, inner);
    return elements === element ? value : value.evaluate(elements);
  }
  if (fields === undefined) return value;
  const names = fields.map(({ name }) => polarsName(name));
  const members = names.map((name) => value.field(name));
  const remade = members.map((member, at) => withNullTypes(member, fields[at]!.dtype));
  if (remade.every((member, at) => member === members[at])) return value;
  return when(value.isNotNull(), asStruct(remade.map((member, at) => member.alias(names[at]!))));
}
