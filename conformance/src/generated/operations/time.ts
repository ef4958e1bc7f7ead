import type { Dtype } from "@isoframe/standard";
import { call, type Node } from "../../case/case.ts";
import { type Aspect, type Family, type GeneratedTest, testsOf } from "../generators/define.ts";
import {
  calendar,
  everything,
  NEW_YORK,
  nullable,
  plain,
  UNZONED,
  ZONED,
} from "../generators/domains.ts";
import { a, assigning, rowwise } from "../generators/families.ts";
import { BAD_DATES, BAD_TIMES, DATE_TEXTS, TIME_TEXTS } from "../generators/texts.ts";

const DAY_COMPONENTS = ["year", "month", "day", "isoWeekday"];
const CLOCK_COMPONENTS = ["hour", "minute", "second", "microsecond"];
const DAY_UNITS = ["year", "quarter", "month", "week", "day"];
const CLOCK_UNITS = ["hour", "minute", "second", "millisecond"];

function on(dtypes: readonly Dtype[], ...expressions: Node[]): Family[] {
  return dtypes.map((dtype) => rowwise([calendar(dtype)], assigning(...expressions)));
}

function calendarAspects(
  expression: Node,
  takesDates: boolean,
  clause: string,
  ofZones = clause,
): Aspect[] {
  const aspects: Aspect[] = [
    ["plain", clause, [rowwise([plain(UNZONED[0]!)], assigning(expression))]],
    [
      "nulls",
      clause,
      [UNZONED[1]!, NEW_YORK, ...(takesDates ? (["date"] as const) : [])].map((dtype) =>
        rowwise([nullable(dtype)], assigning(expression)),
      ),
    ],
    ["datetimes", clause, on(UNZONED, expression)],
    ["zones", ofZones, on(ZONED, expression)],
  ];
  return takesDates ? [...aspects, ["dates", clause, on(["date"], expression)]] : aspects;
}

const stamps = (...units: string[]): Node[] =>
  units.map((timeUnit) => call(a, "dt.unixTimestamp", { timeUnit }));
const toDate = assigning(call(a, "str.toDate"));
const toDatetime = assigning(call(a, "str.toDatetime"));
const inZone = assigning(
  call(a, "str.toDatetime", { timeUnit: "ms", timeZone: "America/New_York" }),
);

export const timeTests: GeneratedTest[] = [
  ...[...DAY_COMPONENTS, ...CLOCK_COMPONENTS].flatMap((name) =>
    testsOf(
      `time/${name}`,
      calendarAspects(
        call(a, `dt.${name}`),
        DAY_COMPONENTS.includes(name),
        "time.components",
        "time.zone",
      ),
    ),
  ),
  ...testsOf("time/unixTimestamp", [
    ...calendarAspects(call(a, "dt.unixTimestamp"), true, "time.timestamp"),
    [
      "units",
      "time.timestamp",
      [...on(["date", ...UNZONED], ...stamps("s", "ms", "us")), ...on(UNZONED, ...stamps("ns"))],
    ],
    [
      "beyond-nanoseconds",
      "time.timestamp",
      [rowwise([everything(UNZONED[0]!)], assigning(...stamps("ns")), { alone: 2 })],
    ],
  ]),
  ...[...DAY_UNITS, ...CLOCK_UNITS].flatMap((unit) =>
    testsOf(
      `time/truncate-${unit}`,
      calendarAspects(call(a, "dt.truncate", unit), DAY_UNITS.includes(unit), "calendar.truncate"),
    ),
  ),
  ...testsOf("time/toDate", [
    ["iso", "calendar.parse", [rowwise([DATE_TEXTS], toDate)]],
    ["bad-text", "calendar.parse", [rowwise([BAD_DATES], toDate, { alone: 3 })]],
  ]),
  ...testsOf("time/toDatetime", [
    ["iso", "calendar.parse", [rowwise([TIME_TEXTS], toDatetime)]],
    ["zones", "calendar.parse", [rowwise([TIME_TEXTS], inZone)]],
    ["bad-text", "calendar.parse", [rowwise([BAD_TIMES], toDatetime, { alone: 3 })]],
  ]),
];
