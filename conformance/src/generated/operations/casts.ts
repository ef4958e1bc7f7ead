import { datetime, type Dtype, duration } from "@isoframe/standard";
import { call, df } from "../../case/case.ts";
import { type Family, type GeneratedTest, testsOf } from "../generators/define.ts";
import {
  among,
  calendar,
  type Domain,
  DURATIONS,
  everything,
  finite,
  LARGE_INTEGERS,
  NEW_YORK,
  nullable,
  NUMBERS,
  plain,
  SMALL_INTEGERS,
  unbounded,
  UNZONED,
  withNulls,
  ZONED,
} from "../generators/domains.ts";
import { a, assigning, rowwise } from "../generators/families.ts";
import {
  BAD_DATES,
  BAD_FLOATS,
  BAD_INTEGERS,
  BAD_TIMES,
  DATE_TEXTS,
  digitLike,
  FLOAT_TEXTS,
  INTEGER_TEXTS,
  texts,
  TIME_TEXTS,
} from "../generators/texts.ts";

const INTEGERS = [...SMALL_INTEGERS, ...LARGE_INTEGERS];

/** The values that every one of these casts can convert. */
function casting(domain: Domain, ...targets: Dtype[]): Family {
  return rowwise([domain], assigning(...targets.map((to) => call(a, "cast", to))));
}

/** The values that the cast must refuse, one at a time. */
function refusing(domain: Domain, to: Dtype, alone = 2): Family {
  return rowwise([domain], assigning(call(a, "cast", to)), { alone });
}

const FRACTIONS = [
  -0.9, -0, 0.5, 1.5, 2.5, -2.5, 0.9999999999999999, 127.9, -128.9, 255.5, 128, 256,
];
const NEAR_LIMITS = [31, 32, 63, 64].flatMap((bits) =>
  [2 ** bits, -(2 ** bits)].flatMap((limit) => [
    limit,
    limit * (1 - 2 ** -53),
    limit * (1 + 2 ** -52),
  ]),
);
const truncated = withNulls(
  among("float64", [...FRACTIONS, ...NEAR_LIMITS], finite("float64").random),
);
const NOTATIONS = [
  1e21,
  1e20,
  123456789012345680000,
  1e-6,
  1e-7,
  1.5e-10,
  100,
  0.1 + 0.2,
  1e15,
  1e16,
  -1.25e22,
];

const [MS, US, NS] = UNZONED as [Dtype, Dtype, Dtype];
const thousands = (dtype: Dtype): Domain =>
  withNulls(among(dtype, [0n, 10n ** 6n, -3n * 10n ** 6n, 10n ** 15n]));

export const castTests: GeneratedTest[] = [
  ...testsOf("casts/integer", [
    [
      "plain",
      "cast.integer",
      [casting(plain("int32"), "int8", "int16", "int64"), casting(plain("uint8"), ...INTEGERS)],
    ],
    ["nulls", "null.propagate", [casting(nullable("int32"), "int8", "int64", "float64")]],
    [
      "extremes",
      "cast.integer",
      INTEGERS.flatMap((from) =>
        (["int64", "uint32"] as const).map((to) => casting(everything(from), to)),
      ),
    ],
    [
      "out-of-range",
      "cast.integer",
      [
        refusing(among("int32", [128, -129]), "int8"),
        refusing(among("int32", [-1, 256]), "uint8"),
        refusing(among("int32", [32_768, -32_769]), "int16"),
        refusing(among("int32", [-1, 65_536]), "uint16"),
        refusing(everything("uint32"), "int32"),
      ],
    ],
    [
      "out-of-range-64-bit",
      "cast.integer",
      [
        refusing(among("int64", [2n ** 31n, -(2n ** 32n)]), "int32"),
        refusing(everything("int64"), "uint64"),
        refusing(among("uint64", [2n ** 63n]), "int64"),
        refusing(among("int8", [-1]), "uint64"),
      ],
    ],
    [
      "to-float",
      "cast.float",
      (["int32", "uint32", "int64", "uint64"] as const).map((from) =>
        casting(everything(from), "float64", "float32"),
      ),
    ],
  ]),
  ...testsOf("casts/float", [
    [
      "precision",
      "cast.float",
      [casting(everything("float64"), "float32"), casting(everything("float32"), "float64")],
    ],
    ["beyond-float32", "cast.float", [refusing(everything("float64"), "float32", 3)]],
    [
      "to-integer",
      "cast.float-to-integer",
      [casting(plain("float64"), "int32", "int8"), casting(nullable("float32"), "int32")],
    ],
    ["to-integer-limits", "cast.float-to-integer", INTEGERS.map((to) => casting(truncated, to))],
    [
      "out-of-range",
      "cast.float-to-integer",
      [
        refusing(among("float64", [128, -129]), "int8"),
        refusing(among("float64", [-1, 2 ** 32]), "uint32"),
        refusing(among("float64", [2 ** 31, 1e300]), "int32"),
        refusing(among("float64", [2 ** 63]), "int64"),
        refusing(among("float32", [2 ** 64]), "uint64"),
      ],
    ],
    [
      "nan-infinity",
      "cast.float-to-integer",
      [refusing(unbounded(), "int32", 3), refusing(unbounded("float32"), "int64")],
    ],
  ]),
  ...testsOf("casts/bool", [
    ["to-number", "cast.bool", [casting(nullable("bool"), ...NUMBERS)]],
    [
      "from-number",
      "cast.bool",
      (["int32", "uint64", "float64"] as const).map((from) => casting(everything(from), "bool")),
    ],
  ]),
  ...testsOf("casts/toString", [
    [
      "plain",
      "cast.to-string",
      (["int32", "float64", "bool"] as const).map((from) => casting(plain(from), "string")),
    ],
    [
      "nulls",
      "cast.to-string",
      (["int32", "float64", "bool"] as const).map((from) => casting(nullable(from), "string")),
    ],
    [
      "integers",
      "cast.to-string",
      (["int8", "uint32", "int64", "uint64"] as const).map((from) =>
        casting(everything(from), "string"),
      ),
    ],
    [
      "floats",
      "cast.to-string",
      [everything("float64"), among("float64", NOTATIONS), everything("float32")].map((from) =>
        casting(from, "string"),
      ),
    ],
  ]),
  ...testsOf("casts/fromString", [
    [
      "integers",
      "cast.from-string",
      (["int8", "int32", "int64", "uint64"] as const).map((to) => casting(INTEGER_TEXTS, to)),
    ],
    [
      "floats",
      "cast.from-string",
      [
        casting(FLOAT_TEXTS, "float64"),
        casting(FLOAT_TEXTS, "float32"),
        casting(digitLike, "float64"),
      ],
    ],
    [
      "bad-integers",
      "cast.from-string",
      [
        refusing(BAD_INTEGERS, "int32", 20),
        refusing(texts("-1", "18446744073709551616", ""), "uint64", 3),
      ],
    ],
    [
      "bad-floats",
      "cast.from-string",
      [refusing(BAD_FLOATS, "float64", 20), refusing(FLOAT_TEXTS, "float32")],
    ],
    ["dates", "cast.parse-time", [casting(DATE_TEXTS, "date")]],
    ["datetimes", "cast.parse-time", UNZONED.map((to) => casting(TIME_TEXTS, to))],
    [
      "zones",
      "cast.parse-time",
      [NEW_YORK, datetime("ms", "America/Sao_Paulo"), datetime("ns", "+05:30")].map((to) =>
        casting(TIME_TEXTS, to),
      ),
    ],
    ["bad-dates", "cast.parse-time", [refusing(BAD_DATES, "date", 20)]],
    ["bad-datetimes", "cast.parse-time", [refusing(BAD_TIMES, US, 20), refusing(TIME_TEXTS, NS)]],
  ]),
  ...testsOf("casts/time", [
    [
      "finer-unit",
      "cast.time",
      [
        casting(everything(MS), US),
        casting(everything(US), NS),
        casting(everything(DURATIONS[0]!), DURATIONS[2]!),
      ],
    ],
    [
      "coarser-unit",
      "cast.time",
      [casting(thousands(NS), US, MS), casting(thousands(duration("ns")), duration("ms"))],
    ],
    [
      "inexact-unit",
      "cast.time",
      [
        refusing(everything(US), MS),
        refusing(everything(MS), NS),
        refusing(everything(duration("ns")), duration("us")),
        refusing(everything(duration("ms")), duration("us")),
      ],
    ],
    [
      "zone",
      "cast.time",
      [
        casting(everything(US), NEW_YORK),
        casting(everything(NEW_YORK), US, datetime("us", "+05:30")),
      ],
    ],
    [
      "nulls",
      "null.propagate",
      [casting(nullable(NEW_YORK), "date"), casting(nullable("date"), MS, NEW_YORK)],
    ],
    ["to-date", "cast.time", UNZONED.map((from) => casting(calendar(from), "date"))],
    ["to-local-date", "cast.time", ZONED.map((from) => casting(calendar(from), "date"))],
    [
      "from-date",
      "cast.time",
      [
        casting(calendar("date"), MS, US),
        casting(calendar("date"), NS),
        refusing(everything("date"), NS),
      ],
    ],
    [
      "from-local-date",
      "cast.time",
      [
        casting(
          withNulls(among("date", [0, -1, 17_839, 17_580, 19_428, 19_666, 15_338, 19_792])),
          ...ZONED,
        ),
      ],
    ],
    [
      "counts",
      "cast.time",
      [
        casting(everything("date"), "int32", "int64"),
        casting(everything(NS), "int64"),
        casting(everything(DURATIONS[1]!), "int64"),
        casting(nullable("int32"), "date", NEW_YORK, duration("ns")),
      ],
    ],
  ]),
  ...testsOf("casts/frame", [
    [
      "named-columns",
      "cast.integer",
      [
        rowwise(
          [nullable("int32"), nullable("string"), plain("float64")],
          call(df, "cast", { c: "int32", a: "float64" }),
        ),
      ],
    ],
  ]),
];
