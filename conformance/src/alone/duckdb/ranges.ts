/** The times that DuckDB's types hold. The ends of their integers stand for the infinities. */
import type { Dtype } from "@isoframe/standard";
import type { Case, NestedValue } from "../../case/case.ts";
import {
  isDuration,
  isListDtype,
  isStructDtype,
  isTemporal,
  TICKS_PER_SECOND,
  unitOf,
} from "../../oracle/values/dtypes.ts";

const INFINITE_DATE = 2 ** 31 - 1;
const INFINITE_COUNT = 2n ** 63n - 1n;
/** The first midnights that the counts of microseconds and of nanoseconds reach. */
const EARLIEST = { us: -9223372022400000000n, ns: -9223286400000000000n };

/** Why DuckDB cannot hold this count of days or ticks, if it cannot. */
export function limitOn(count: number | bigint, dtype: Dtype): string | undefined {
  if (dtype === "date")
    return Math.abs(Number(count)) < INFINITE_DATE ? undefined : "DuckDB's dates end before this.";
  const unit = unitOf(dtype) === "ns" && !isDuration(dtype) ? "ns" : "us";
  const scaled = BigInt(count) * TICKS_PER_SECOND[unit];
  if (scaled % TICKS_PER_SECOND[unitOf(dtype)] !== 0n)
    return "DuckDB's intervals hold nothing finer than a microsecond.";
  const stored = scaled / TICKS_PER_SECOND[unitOf(dtype)];
  const isHeld = stored >= EARLIEST[unit] && stored < INFINITE_COUNT;
  return isHeld ? undefined : "This time is beyond the range of DuckDB's type for it.";
}

function held(value: NestedValue, dtype: Dtype): NestedValue {
  if (value === null) return null;
  if (isListDtype(dtype)) return (value as NestedValue[]).map((item) => held(item, dtype.inner));
  if (isStructDtype(dtype)) {
    const fields = value as Readonly<Record<string, NestedValue>>;
    return Object.fromEntries(
      dtype.fields.map((each) => [each.name, held(fields[each.name]!, each.dtype)]),
    );
  }
  return isTemporal(dtype) && limitOn(value as bigint, dtype) !== undefined ? null : value;
}

export function narrow(subject: Case): Case {
  const tables = subject.tables.map((table) =>
    table.map((column) => ({
      ...column,
      values: column.values.map((value) => held(value, column.dtype)),
    })),
  );
  return { ...subject, tables };
}
