import { constant, infix, operation, sql } from "@isoframe/sql/tree/build";
import type { Sql } from "@isoframe/sql/tree/nodes";
import {
  type DatetimeDtype,
  type Dtype,
  type DurationDtype,
  isDuration,
  formatDtype,
  isDatetime,
  isFloat,
  isInteger,
  TICKS_PER_MILLISECOND,
} from "@isoframe/standard/dtypes/dtype";
import { castAlwaysSucceeds } from "@isoframe/standard/dtypes/promotion";
import { MAX_EXACT_DIGITS } from "../../choices.ts";
import type { CallSite, FunctionTable } from "../sites.ts";
import { cast, EPOCH, raise, rangeClue } from "../syntax.ts";
import { floatToText, parseText } from "./cast-text.ts";
import { ticksAt, TIME_CLUE, wallClock } from "./time.ts";

type Counted = DatetimeDtype | DurationDtype;

function isCounted(dtype: Dtype): dtype is Counted {
  return isDatetime(dtype) || isDuration(dtype);
}

function changeUnit(from: Counted, to: Counted, site: CallSite): Sql {
  const { args, corrects, mayFail, share, subject } = site;
  const [have, want] = [TICKS_PER_MILLISECOND[from.unit], TICKS_PER_MILLISECOND[to.unit]];
  if (have === want) return args[0];
  mayFail("multiplication of INT64");
  if (have < want) return infix(args[0], "*", constant(want / have));
  if (!corrects("exact-unit-change")) return operation`${args[0]} // ${have / want}`;
  const ticks = share(args[0]);
  const problem = `a count of ${from.unit} that ${formatDtype(to)} cannot hold exactly`;
  const refusal = raise("OverflowError", subject, ticks, problem);
  return sql`CASE WHEN ${ticks} % ${have / want} <> 0 THEN ${refusal} ELSE ${ticks} // ${have / want} END`;
}

function decimalToFloat({ args: [value], composes, opaque }: CallSite): Sql {
  const digits = opaque?.kind === "native" && Number(/^DECIMAL\((\d+)/.exec(opaque.type)?.[1]);
  // DuckDB rounds a longer decimal more than once on the way, but not its text.
  const isDirect = digits === false || digits <= MAX_EXACT_DIGITS;
  if (!isDirect) composes();
  return cast(isDirect ? value : cast(value, "string"), "float64");
}

function castValue(site: CallSite<"cast">): Sql {
  const { args, call, corrects, mayFail } = site;
  const [value] = args;
  const [from, to] = [call.args[0]!.dtype, call.dtype];
  if (from === "unknown") return decimalToFloat(site);
  if (from === "string") return parseText(site);
  if (to === "string")
    return isFloat(from) && corrects("float-text") ? floatToText(site) : cast(value, to);

  // A time is held as its count, so only a cast between a date and a datetime is DuckDB's.
  const times = [from, to].filter((dtype) => dtype === "date" || isCounted(dtype));
  if (times.length > 0 && !(times.includes("date") && times.some(isDatetime))) site.composes();
  if (from === "date")
    return isDatetime(to) ? ticksAt(value, to, site) : cast(sql`${value} - ${EPOCH}`, to);
  if (to === "date") {
    mayFail(isDatetime(from) ? TIME_CLUE : "Date out of range");
    return isDatetime(from) ? cast(wallClock(site), to) : operation`${EPOCH} + ${value}`;
  }
  if (isCounted(from)) return isCounted(to) ? changeUnit(from, to, site) : value;
  if (isCounted(to)) return value;

  if (!castAlwaysSucceeds(from, to)) mayFail(rangeClue(to));
  const truncates = isFloat(from) && isInteger(to) && corrects("cast-truncates");
  return cast(truncates ? sql`trunc(${value})` : value, to);
}

export const casts: FunctionTable<"cast"> = { cast: castValue };
