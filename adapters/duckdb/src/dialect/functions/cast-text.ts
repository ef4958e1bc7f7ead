/** Casts to and from text, where DuckDB's own formats differ from the standard's. */
import type { RaisedError } from "@isoframe/sql/dialect";
import { joined, operation, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import {
  DATE_TEXT,
  DATETIME_TEXT,
  FLOAT_TEXT,
  INTEGER_TEXT,
} from "@isoframe/standard/data/text-forms";
import {
  type DatetimeDtype,
  formatDtype,
  isDatetime,
  isInteger,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import type { CallSite } from "../sites.ts";
import { cast, double, EPOCH, raise, sqlType } from "../syntax.ts";
import { offsetOf } from "./time.ts";

const EPOCH_FUNCTIONS = { ms: "epoch_ms", us: "epoch_us", ns: "epoch_ns" } as const;
/** Of all the powers of two, DuckDB writes wrong digits for these. */
const MISWRITTEN = [2 ** 81, 2 ** 91, 2 ** 807];

/** Rearranges DuckDB's shortest digits into the layout that JavaScript gives them. */
export function floatToText({ args, share }: CallSite): Sql {
  const x = share(args[0]);
  const written = share(cast(sql`abs(${cast(x, "float64")})`, "string"));
  const digits = sql`replace(split_part(${written}, 'e', 1), '.', '')`;
  const exponent = share(sql`TRY_CAST(split_part(${written}, 'e', 2) AS INTEGER)`);
  const exceptions = MISWRITTEN.map(
    (power) => sql`WHEN abs(${x}) = ${double(power)} THEN '${power}'`,
  );
  const magnitude = sql`CASE WHEN isnan(${x}) THEN 'NaN' WHEN isinf(${x}) THEN 'Infinity'
    ${joined(exceptions, " ")}
    WHEN ends_with(${written}, '.0') THEN left(${written}, -2)
    WHEN ${exponent} BETWEEN 0 AND 20 THEN rpad(${digits}, ${exponent} + 1, '0')
    WHEN ${exponent} BETWEEN -6 AND -1 THEN '0.' || repeat('0', -1 - ${exponent}) || ${digits}
    ELSE replace(${written}, 'e-0', 'e-') END`;
  return operation`CASE WHEN ${x} < 0 THEN '-' ELSE '' END || ${magnitude}`;
}

/** Nanoseconds since 1970 as a HUGEINT. For text that is no datetime it is anything but an error. */
function nanosecondsOf(value: Sql, day: Sql, dtype: DatetimeDtype): Sql {
  const number = (operand: Sql): Sql => sql`coalesce(TRY_CAST(${operand} AS INTEGER), 0)`;
  const found = (pattern: string): Sql => sql`regexp_extract(${value}, '${pattern}', 1)`;
  const minutesOf = (clock: Sql): Sql =>
    operation`${number(sql`left(${clock}, 2)`)} * 60 + ${number(sql`right(${clock}, 2)`)}`;
  const offset = sql`CASE WHEN ends_with(${value}, 'Z') THEN 0
    WHEN regexp_matches(${value}, '[+-]..:..$') THEN ${minutesOf(sql`right(${value}, 5)`)} *
    CASE WHEN substr(${value}, -6, 1) = '-' THEN -1 ELSE 1 END ELSE ${offsetOf(dtype)! / 60_000} END`;
  const minutes = sql`(${day} - ${EPOCH}) * 1440 + ${minutesOf(sql`substr(${value}, 12, 5)`)} - ${offset}`;
  const seconds = sql`(${minutes}) * 60 + ${number(found(String.raw`^.{16}:(\d\d)`))}`;
  const fraction = number(sql`rpad(${found(String.raw`\.(\d+)`)}, 9, '0')`);
  return operation`CAST(${seconds} AS HUGEINT) * 1000000000 + ${fraction}`;
}

function parseLeniently({ args: [value], call: { dtype } }: CallSite): Sql {
  if (!isDatetime(dtype)) return cast(value, dtype);
  const type = dtype.unit === "ns" ? "TIMESTAMP_NS" : "TIMESTAMP";
  return sql`${EPOCH_FUNCTIONS[dtype.unit]}(CAST(${value} AS ${type}))`;
}

export function parseText(site: CallSite): Sql {
  const { args, call, corrects, mayFail, share, subject } = site;
  const { dtype } = call;
  const isTime = dtype === "date" || isDatetime(dtype);
  mayFail("Could not convert string");
  if (!corrects(isTime ? "strict-time-text" : "strict-number-text")) return parseLeniently(site);

  const value = share(args[0]);
  const refuse = (error: RaisedError, problem: string): Sql =>
    raise(error, subject, sql`'"' || ${value} || '"'`, `${problem} ${formatDtype(dtype)}`);
  const unless = (pattern: string, alsoWrong: Sql | "", parsed: Sql): Sql =>
    sql`CASE WHEN ${value} IS NULL THEN NULL WHEN NOT regexp_full_match(${value}, '${pattern}')${alsoWrong}
    THEN ${refuse("ValueError", "which cannot be read as")} ELSE ${parsed} END`;
  const overflow = refuse("OverflowError", "which does not fit");
  const fitted = (operand: Sql): Sql =>
    sql`coalesce(TRY_CAST(${operand} AS ${sqlType(dtype)}), ${overflow})`;

  if (isInteger(dtype)) return unless(INTEGER_TEXT, "", fitted(value));
  if (!isTime) {
    const parsed = sql`TRY_CAST(${value} AS DOUBLE)`;
    return unless(FLOAT_TEXT, "", dtype === "float32" ? fitted(parsed) : parsed);
  }
  const day = share(sql`TRY_CAST(left(${value}, 10) AS DATE)`);
  const noSuchDay = sql` OR ${day} IS NULL OR starts_with(${value}, '0000')`;
  if (dtype === "date") return unless(DATE_TEXT, noSuchDay, day);
  site.composes();
  const nanoseconds = share(nanosecondsOf(value, day, dtype));
  const perTick = 1_000_000n / TICKS_PER_MILLISECOND[dtype.unit];
  const ticks = sql`CASE WHEN ${nanoseconds} % ${perTick} = 0 THEN ${nanoseconds} // ${perTick} END`;
  return unless(DATETIME_TEXT, noSuchDay, fitted(ticks));
}
