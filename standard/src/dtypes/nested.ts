import {
  type AnyList,
  type AnyStruct,
  type Dtype,
  dtypeName,
  formatDtype,
  type ListDtype,
  type StructDtype,
  type StructField,
} from "./dtype.ts";
import { DTypeError, DuplicateColumnError, LimitError, show } from "../basics/errors.ts";
import { MAX_DTYPE_DEPTH, MAX_DTYPE_SIZE } from "../basics/limits.ts";

export function isList(dtype: Dtype): dtype is AnyList {
  return dtypeName(dtype) === "list";
}

export function isStruct(dtype: Dtype): dtype is AnyStruct {
  return dtypeName(dtype) === "struct";
}

export function isNested(dtype: Dtype): dtype is AnyList | AnyStruct {
  return isList(dtype) || isStruct(dtype);
}

/** The dtypes directly inside: that of a list's elements, or those of a struct's fields. */
export function innerDtypes(dtype: Dtype): Dtype[] {
  if (isList(dtype)) return [dtype.inner];
  return isStruct(dtype) ? dtype.fields.map((field) => field.dtype) : [];
}

/** As `sameDtype`, without writing either out, which for a shared one can be a great deal of text. */
export function equalDtypes(left: Dtype | undefined, right: Dtype | undefined): boolean {
  if (left === right) return true;
  if (typeof left !== "object" || typeof right !== "object") return false;
  if (isList(left) && isList(right)) return equalDtypes(left.inner, right.inner);
  if (isStruct(left) && isStruct(right)) {
    const others = right.fields;
    return (
      left.fields.length === others.length &&
      left.fields.every(
        ({ name, dtype }, at) => name === others[at]!.name && equalDtypes(dtype, others[at]!.dtype),
      )
    );
  }
  return !isNested(left) && !isNested(right) && formatDtype(left) === formatDtype(right);
}

export function checkDtypeDepth(depth: number): number {
  if (depth <= MAX_DTYPE_DEPTH) return depth;
  throw new LimitError(
    `lists and structs may nest ${MAX_DTYPE_DEPTH} deep, and these nest deeper or refer to themselves.`,
  );
}

const measures = new WeakMap<object, { depth: number; size: number }>();

function measured<Nested extends ListDtype | StructDtype>(dtype: Nested): Nested {
  const measure = { depth: 1, size: 1 };
  for (const inner of innerDtypes(dtype)) {
    if (inner === "unknown")
      throw new DTypeError('an "unknown" value cannot be put in a list or a struct.');
    const { depth = 0, size = 1 } = measures.get(inner as object) ?? {};
    measure.depth = checkDtypeDepth(Math.max(measure.depth, depth + 1));
    measure.size += size;
  }
  if (measure.size > MAX_DTYPE_SIZE)
    throw new LimitError(
      `a dtype may have ${MAX_DTYPE_SIZE} parts, and this one has ${measure.size}.`,
    );
  measures.set(dtype, measure);
  return Object.freeze(dtype);
}

/** Whether `listDtype` or `structDtype` made this, so that it needs no further check. */
export function isCheckedNested(dtype: unknown): dtype is AnyList | AnyStruct {
  return measures.has(dtype as object);
}

export function listDtype(inner: Dtype): ListDtype {
  return measured({ kind: "list", inner });
}

export function structDtype(fields: readonly StructField[]): StructDtype {
  if (fields.length === 0) throw new DTypeError("a struct needs at least one field.");
  const names = new Set<string>();
  for (const { name } of fields) {
    if (typeof name !== "string")
      throw new DTypeError(`the name of a field must be a string, not ${show(name)}.`);
    if (names.has(name))
      throw new DuplicateColumnError(`two fields of a struct would be named ${show(name)}.`);
    names.add(name);
  }
  const copies = fields.map(({ name, dtype }) => Object.freeze({ name, dtype }));
  return measured({ kind: "struct", fields: Object.freeze(copies) });
}

/** How many lists lie around whatever is inside them. */
export function listDepth(dtype: Dtype): number {
  return isList(dtype) ? 1 + listDepth(dtype.inner) : 0;
}
