/** Casts to and from text, where DuckDB's own formats differ from the standard's. */
import {
  type DatetimeDtype,
  formatDtype,
  isDatetime,
  isInteger,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes";
import type { CallSite, RaisedError } from "../dialect.ts";
import { cast, double, EPOCH, raise, sqlType } from "./syntax.ts";
import { offsetOf } from "./time.ts";

const INTEGER = String.raw`[+-]?\d+`;
const FLOAT = String.raw`[+-]?((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|Infinity)|NaN`;
const DATE = String.raw`\d{4}-\d\d-\d\d`;
const CLOCK = String.raw`([01]\d|2[0-3]):[0-5]\d`;
const DATETIME = String.raw`${DATE}([T ]${CLOCK}(:[0-5]\d(\.\d{1,9})?)?(Z|[+-]${CLOCK})?)?`;
const EPOCH_FUNCTIONS = { ms: "epoch_ms", us: "epoch_us", ns: "epoch_ns" } as const;
/** Of all the powers of two, DuckDB writes wrong digits for these. */
const MISWRITTEN = [2 ** 81, 2 ** 91, 2 ** 807];

/** Rearranges DuckDB's shortest digits into the layout that JavaScript gives them. */
export function floatToText({ args, share }: CallSite): string {
  const x = share(args[0]);
  const written = share(cast(`abs(${cast(x, "float64")})`, "string"));
  const digits = `replace(split_part(${written}, 'e', 1), '.', '')`;
  const exponent = share(`TRY_CAST(split_part(${written}, 'e', 2) AS INTEGER)`);
  const exceptions = MISWRITTEN.map(
    (power) => `WHEN abs(${x}) = ${double(power)} THEN '${power}' `,
  );
  const magnitude =
    `CASE WHEN isnan(${x}) THEN 'NaN' WHEN isinf(${x}) THEN 'Infinity' ${exceptions.join("")}` +
    `WHEN ends_with(${written}, '.0') THEN left(${written}, -2) ` +
    `WHEN ${exponent} BETWEEN 0 AND 20 THEN rpad(${digits}, ${exponent} + 1, '0') ` +
    `WHEN ${exponent} BETWEEN -6 AND -1 THEN '0.' || repeat('0', -1 - ${exponent}) || ${digits} ` +
    `ELSE replace(${written}, 'e-0', 'e-') END`;
  return `(CASE WHEN ${x} < 0 THEN '-' ELSE '' END || ${magnitude})`;
}

/** Nanoseconds since 1970 as a HUGEINT. For text that is no datetime it is anything but an error. */
function nanosecondsOf(value: string, day: string, dtype: DatetimeDtype): string {
  const number = (sql: string): string => `coalesce(TRY_CAST(${sql} AS INTEGER), 0)`;
  const found = (pattern: string): string => `regexp_extract(${value}, '${pattern}', 1)`;
  const minutesOf = (clock: string): string =>
    `(${number(`left(${clock}, 2)`)} * 60 + ${number(`right(${clock}, 2)`)})`;
  const offset =
    `CASE WHEN ends_with(${value}, 'Z') THEN 0 ` +
    `WHEN regexp_matches(${value}, '[+-]..:..$') THEN ${minutesOf(`right(${value}, 5)`)} * ` +
    `CASE WHEN substr(${value}, -6, 1) = '-' THEN -1 ELSE 1 END ELSE ${offsetOf(dtype)! / 60_000} END`;
  const minutes = `(${day} - ${EPOCH}) * 1440 + ${minutesOf(`substr(${value}, 12, 5)`)} - ${offset}`;
  const seconds = `(${minutes}) * 60 + ${number(found(String.raw`^.{16}:(\d\d)`))}`;
  const fraction = number(`rpad(${found(String.raw`\.(\d+)`)}, 9, '0')`);
  return `(CAST(${seconds} AS HUGEINT) * 1000000000 + ${fraction})`;
}

function parseLeniently({ args: [value], call: { dtype } }: CallSite): string {
  if (!isDatetime(dtype)) return cast(value, dtype);
  const type = dtype.unit === "ns" ? "TIMESTAMP_NS" : "TIMESTAMP";
  return `${EPOCH_FUNCTIONS[dtype.unit]}(CAST(${value} AS ${type}))`;
}

export function parseText(site: CallSite): string {
  const { args, call, corrects, mayFail, share, subject } = site;
  const { dtype } = call;
  const isTime = dtype === "date" || isDatetime(dtype);
  mayFail("Could not convert string");
  if (!corrects(isTime ? "strict-time-text" : "strict-number-text")) return parseLeniently(site);

  const value = share(args[0]);
  const refuse = (error: RaisedError, problem: string): string =>
    raise(error, subject, `'"' || ${value} || '"'`, `${problem} ${formatDtype(dtype)}`);
  const unless = (pattern: string, alsoWrong: string, parsed: string): string =>
    `CASE WHEN ${value} IS NULL THEN NULL WHEN NOT regexp_full_match(${value}, '${pattern}')${alsoWrong} ` +
    `THEN ${refuse("ValueError", "which cannot be read as")} ELSE ${parsed} END`;
  const overflow = refuse("OverflowError", "which does not fit");
  const fitted = (sql: string): string =>
    `coalesce(TRY_CAST(${sql} AS ${sqlType(dtype)}), ${overflow})`;

  if (isInteger(dtype)) return unless(INTEGER, "", fitted(value));
  if (!isTime) {
    const parsed = `TRY_CAST(${value} AS DOUBLE)`;
    return unless(FLOAT, "", dtype === "float32" ? fitted(parsed) : parsed);
  }
  const day = share(`TRY_CAST(left(${value}, 10) AS DATE)`);
  const noSuchDay = ` OR ${day} IS NULL OR starts_with(${value}, '0000')`;
  if (dtype === "date") return unless(DATE, noSuchDay, day);
  site.composes();
  const nanoseconds = share(nanosecondsOf(value, day, dtype));
  const perTick = 1_000_000n / TICKS_PER_MILLISECOND[dtype.unit];
  const ticks = `CASE WHEN ${nanoseconds} % ${perTick} = 0 THEN ${nanoseconds} // ${perTick} END`;
  return unless(DATETIME, noSuchDay, fitted(ticks));
}
