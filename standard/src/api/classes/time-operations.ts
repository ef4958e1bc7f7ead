import type { DatetimeDtype, Dtype, TimeUnit } from "../../dtypes/dtype.ts";
import { TRUNCATION_UNITS } from "../../plan/definitions/time.ts";
import type { TruncationUnit } from "../../plan/expression.ts";
import type { TermOperation } from "../../terms/term.ts";
import { component, type Component, truncate, unixTimestamp } from "../../terms/time.ts";
import { checkChoice, checkOptions } from "../../basics/arguments.ts";
import type { Kind } from "../recipes/internal.ts";
import type { Having, Of } from "./types.ts";
import type { Leaf, Within } from "./nested-types.ts";
import { checkClass } from "../../basics/signature.ts";

/** What each method takes. A test fails for one that is left out. */
const SIGNATURES = [
  "dt.year()",
  "dt.month()",
  "dt.day()",
  "dt.isoWeekday()",
  "dt.hour()",
  "dt.minute()",
  "dt.second()",
  "dt.microsecond()",
  "dt.unixTimestamp(options?)",
  "dt.truncate(unit)",
];

/** The units as Polars writes them. */
const SHORT_UNITS = {
  "1y": "year",
  "1q": "quarter",
  "1mo": "month",
  "1w": "week",
  "1d": "day",
  "1h": "hour",
  "1m": "minute",
  "1s": "second",
  "1ms": "millisecond",
} as const;

type Dated<D extends Dtype> = Having<Leaf<D>, "date" | DatetimeDtype, "dates or datetimes">;
type Timed<D extends Dtype> = Having<Leaf<D>, DatetimeDtype, "datetimes">;

/** The members of `.dt`. Components are read in the dtype's time zone, or as UTC if it has none. */
export class TimeOperations<
  K extends Kind,
  /** @ts-expect-error A narrower type is meant to fit a wider one, which the compiler cannot prove. */
  out D extends Dtype,
  out N extends string,
> {
  /** @internal */
  static readonly checked: object = /* @__PURE__ */ checkClass(TimeOperations, SIGNATURES);

  /** @internal */
  private readonly apply: (operation: TermOperation) => never;

  /** @internal */
  constructor(apply: (operation: TermOperation) => never) {
    this.apply = apply;
  }

  /** The year. */
  year(this: Dated<D>): Of<K, Within<D, "int32">, N>;
  year(): unknown {
    return this.component("year");
  }

  /** The month, from 1 to 12. */
  month(this: Dated<D>): Of<K, Within<D, "int32">, N>;
  month(): unknown {
    return this.component("month");
  }

  /** The day of the month, from 1. */
  day(this: Dated<D>): Of<K, Within<D, "int32">, N>;
  day(): unknown {
    return this.component("day");
  }

  /** The day of the week, from 1 for Monday to 7 for Sunday. */
  isoWeekday(this: Dated<D>): Of<K, Within<D, "int32">, N>;
  isoWeekday(): unknown {
    return this.component("isoWeekday");
  }

  /** The hour, from 0 to 23. */
  hour(this: Timed<D>): Of<K, Within<D, "int32">, N>;
  hour(): unknown {
    return this.component("hour");
  }

  /** The minute, from 0 to 59. */
  minute(this: Timed<D>): Of<K, Within<D, "int32">, N>;
  minute(): unknown {
    return this.component("minute");
  }

  /** The second, from 0 to 59. */
  second(this: Timed<D>): Of<K, Within<D, "int32">, N>;
  second(): unknown {
    return this.component("second");
  }

  /** The microseconds since the last whole second. */
  microsecond(this: Timed<D>): Of<K, Within<D, "int32">, N>;
  microsecond(): unknown {
    return this.component("microsecond");
  }

  /** The time since 1970 began in UTC, rounded down to `timeUnit`: seconds by default. */
  unixTimestamp(
    this: Dated<D>,
    options?: { readonly timeUnit?: TimeUnit | "s" },
  ): Of<K, Within<D, "int64">, N>;
  unixTimestamp(options?: { readonly timeUnit?: TimeUnit | "s" }): unknown {
    const { timeUnit = "s" } = checkOptions("dt.unixTimestamp", options, ["timeUnit"]);
    checkChoice("timeUnit of dt.unixTimestamp", timeUnit, ["s", "ms", "us", "ns"]);
    return this.apply(([term]) => unixTimestamp(term, timeUnit));
  }

  /** The start of the year, month, hour and so on that holds the value. A week starts on Monday. */
  truncate(this: Dated<D>, unit: TruncationUnit | keyof typeof SHORT_UNITS): Of<K, D, N>;
  truncate(given: string): unknown {
    const named =
      typeof given === "string" && Object.hasOwn(SHORT_UNITS, given)
        ? SHORT_UNITS[given as "1d"]
        : given;
    const unit = checkChoice("the unit of dt.truncate", named, TRUNCATION_UNITS);
    return this.apply(([term]) => truncate(term, unit));
  }

  /** @internal */
  private component(name: Component): never {
    return this.apply(([term]) => component(name, term));
  }
}
