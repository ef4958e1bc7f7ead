import { call, callExport, type Node } from "../../case/case.ts";
import { forAnyDtype } from "./comparison.ts";
import { type Family, type GeneratedTest, testsOf } from "../generators/define.ts";
import {
  type Domain,
  everything,
  hard,
  nullable,
  plain,
  unbounded,
  withNulls,
} from "../generators/domains.ts";
import { a, assigning, b, c, degenerate, rowwise } from "../generators/families.ts";

const bools = nullable("bool");
const floats = withNulls(unbounded());

function one(domain: Domain, ...expressions: Node[]): Family {
  return rowwise([domain], assigning(...expressions));
}

function two(domain: Domain, ...expressions: Node[]): Family {
  return rowwise([domain, domain], assigning(...expressions));
}

const choice = call(callExport("when", c, a), "otherwise", b);
const chained = call(call(callExport("when", a, 1), "when", b, c), "otherwise", null);

export const nullTests: GeneratedTest[] = [
  ...testsOf("nulls/isNull", [
    ...forAnyDtype("null.is-null", (domain) => one(domain, call(a, "isNull"))),
    ["computed-nan", "null.distinct", [two(floats, call(call(a, "sub", b), "isNull"))]],
    ["empty", "null.is-null", [degenerate([plain("string")], assigning(call(a, "isNull")))]],
  ]),
  ...testsOf("nulls/isNaN", [
    [
      "floats",
      "nan.is-nan",
      [hard("float64"), hard("float32")].map((domain) => one(domain, call(a, "isNaN"))),
    ],
    ["nulls", "nan.is-nan", [one(floats, call(a, "isNaN"))]],
    [
      "other-dtypes",
      "nan.is-nan",
      (["int32", "string", "date"] as const).map((dtype) =>
        one(everything(dtype), call(a, "isNaN")),
      ),
    ],
  ]),
  ...testsOf("nulls/fillNull", [
    ...forAnyDtype("null.fill", (domain) => two(domain, call(a, "fillNull", b))),
    [
      "literals",
      "null.fill",
      [
        one(everything("int8"), call(a, "fillNull", 0), call(a, "fillNull", null)),
        one(floats, call(a, "fillNull", 0.1), call(a, "fillNull", NaN)),
        one(everything("string"), call(a, "fillNull", ""), call(a, "fillNull", "it's")),
        one(bools, call(a, "fillNull", false)),
      ],
    ],
    [
      "reduction",
      "broadcast.scalar",
      [one(nullable("float64"), call(a, "fillNull", call(a, "max")))],
    ],
  ]),
  ...testsOf("nulls/fillNaN", [
    [
      "column",
      "nan.fill",
      [
        two(floats, call(a, "fillNaN", b)),
        two(withNulls(unbounded("float32")), call(a, "fillNaN", b)),
      ],
    ],
    [
      "literals",
      "nan.fill",
      [
        one(floats, call(a, "fillNaN", 0), call(a, "fillNaN", null)),
        one(nullable("int32"), call(a, "fillNaN", 0)),
      ],
    ],
  ]),
  ...testsOf("math/coalesce", [
    ...forAnyDtype("math.coalesce", (domain) => two(domain, callExport("coalesce", "a", "b"))),
    [
      "mixed-dtypes",
      "math.coalesce",
      [
        rowwise(
          [nullable("int8"), nullable("uint8"), floats],
          assigning(callExport("coalesce", a, b, 7), callExport("coalesce", a, b, c)),
        ),
      ],
    ],
  ]),
  ...testsOf("math/when", [
    ...forAnyDtype("math.when", (domain) => rowwise([domain, domain, bools], assigning(choice))),
    ["chain", "math.when", [rowwise([bools, bools, nullable("int32")], assigning(chained))]],
    ["mixed-dtypes", "math.when", [rowwise([nullable("int32"), floats, bools], assigning(choice))]],
  ]),
];
