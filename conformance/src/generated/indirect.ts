/**
 * Every operation followed by steps that read its result another way. An engine keeps more about a
 * column than its values, such as whether it can hold a null, and only a later step shows that.
 * The cases are taken from the tests of each operation, so a new operation needs nothing here.
 */
import type { Dtype } from "@isoframe/standard";
import {
  call,
  type Case,
  chain,
  col,
  type Node,
  range,
  rowCount,
  type Table,
} from "../case/case.ts";
import { isValue } from "../oracle/values/cells.ts";
import { isFloat, isInteger, isNested, kindOf } from "../oracle/values/dtypes.ts";
import { type Assumptions, expectationOf } from "../oracle/evaluate.ts";
import type { Series } from "../oracle/values/model.ts";
import { type Family, type GeneratedTest, testsOf } from "./generators/define.ts";
import { spreadOf } from "./generators/families.ts";

/** An adapter may write a small table into its query, and load a larger one as data. */
const FEW_CELLS = 12;
const MANY_CELLS = 200;
/** About how many cells a list or a struct holds. */
const NESTED_WIDTH = 3;
const MOST_RESULTS = 3;

/** A case with an answer and no permitted error, and the columns of it that are worth a look. */
interface Sample {
  readonly subject: Case;
  readonly results: readonly Series[];
}

function familyOf(kind: string): string {
  if (isInteger(kind as Dtype)) return "integer";
  return isFloat(kind as Dtype) ? "float" : kind;
}

/** About this many cells of the table's rows, with nulls among them. `id` stays distinct. */
function resized(table: Table, cells: number): Table {
  const given = rowCount(table);
  const width = table.reduce((sum, { dtype }) => sum + (isNested(dtype) ? NESTED_WIDTH : 1), 0);
  const length = Math.max(4, Math.ceil(cells / width));
  const rows = length < given ? spreadOf(range(given), length) : range(length);
  return table.map((column, at) => {
    if (column.name === "id" && column.dtype === "int32")
      return { ...column, values: range(length).reverse() };
    const isBlank = (place: number): boolean => at === 0 && place % 4 === 1;
    const values = rows.map((row, place) => (isBlank(place) ? null : column.values[row % given]!));
    return { ...column, values };
  });
}

function sampleOf(given: Case, cells: number, assumptions: Assumptions): Sample | undefined {
  const [first, ...others] = given.tables;
  if (given.gives !== undefined || first === undefined || rowCount(first) === 0) return undefined;
  const subject = { ...given, tables: [resized(first, cells), ...others] };
  const { frame, errors } = expectationOf(subject, assumptions) ?? {};
  if (frame === undefined || errors!.length > 0) return undefined;
  const added = frame.columns.filter(({ name }) => !first.some((input) => input.name === name));
  const results = (added.length > 0 ? added : frame.columns).filter(({ cells }) =>
    cells.every((cell) => isValue(cell) || !("oneOf" in cell)),
  );
  return results.length === 0 ? undefined : { subject, results: spreadOf(results, MOST_RESULTS) };
}

function operationsOf(tests: readonly GeneratedTest[]): GeneratedTest[][] {
  return groupedBy(tests, ({ id }) => id.slice(0, id.lastIndexOf("/")));
}

function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** A case as its test gives it, and cut down to a few cells. */
type Representative = readonly [given: Case, short: Sample];

/** One case for each family of dtypes that the tests of an operation begin their tables with. */
function representatives(
  tests: readonly GeneratedTest[],
  assumptions: Assumptions,
): Representative[] {
  const found = new Map<string, Representative>();
  const tried = new Set<string>();
  for (const test of tests) {
    const wanted = test.dtypes.map(familyOf).filter((family) => !tried.has(family));
    if (wanted.length === 0) continue;
    for (const given of test.cases({ seed: 0, runs: 0 })) {
      const family = familyOf(kindOf(given.tables[0]?.[0]?.dtype ?? "unknown"));
      const short = found.has(family) ? undefined : sampleOf(given, FEW_CELLS, assumptions);
      if (short !== undefined) found.set(family, [given, short]);
      if (wanted.every((one) => found.has(one))) break;
    }
    for (const family of wanted) tried.add(family);
  }
  return [...found.values()];
}

function nullsOf({ subject, results }: Sample): Node {
  const looks = results.flatMap(({ name, dtype }, at) =>
    (isNested(dtype) ? ["isNull"] : ["isNull", "nullCount", "count"]).map((look) =>
      chain(col(name!), [look], ["rename", `${look}${at}`]),
    ),
  );
  return call(subject.program, "select", ...looks);
}

/** Groups by a result, joins the groups back on it, and sorts by it. */
function keysOf({ subject: { program }, results }: Sample): Node | undefined {
  const key = results.find(({ dtype, cells }) => !isNested(dtype) && cells.every(isValue));
  if (key === undefined) return undefined;
  const keys = call(program, "select", { key: col(key.name!) });
  const groups = chain(keys, ["groupBy", "key"], ["size"]);
  return chain(
    keys,
    ["assign", { missing: call(col("key"), "isNull") }],
    ["join", groups, { how: "outer", on: "key" }],
    ["sort", "key", { nullsPosition: "first" }],
  );
}

/** How a key behaves rests on the dtype of the result, whatever it was computed from. */
function oneForEachResult(all: readonly Representative[]): Representative[] {
  const alike = groupedBy(all, ([, { results }]) => familyOf(kindOf(results[0]!.dtype)));
  return alike.map(([first]) => first!);
}

function testsOfPart(tests: readonly GeneratedTest[], name: string): GeneratedTest[] {
  const { level, extension } = tests[0]!;
  let byOperation: Representative[][] | undefined;
  const following = (
    look: (sample: Sample) => Node | undefined,
    chosen: (all: Representative[]) => Representative[],
    isLong: (at: number) => boolean,
  ): Family => ({
    dtypes: tests.flatMap(({ dtypes }) => dtypes) as Dtype[],
    edges(assumptions) {
      byOperation ??= operationsOf(tests).map((own) => representatives(own, assumptions));
      return byOperation
        .flatMap((all) => chosen(all))
        .flatMap(([given, short], at) => {
          const sample = (isLong(at) ? sampleOf(given, MANY_CELLS, assumptions) : short) ?? short;
          const program = look(sample);
          return program === undefined
            ? []
            : [{ ...sample.subject, program, native: at % 3 === 2 }];
        });
    },
  });
  const ofNulls = extension === undefined ? "aggregation.count" : "null.is-null";
  return testsOf(
    `indirect/${name}`,
    [
      [
        "nulls",
        ofNulls,
        [
          following(
            nullsOf,
            (all) => all,
            () => true,
          ),
        ],
      ],
      ["keys", "keys.null", [following(keysOf, oneForEachResult, (at) => at % 8 === 3)]],
    ],
    { level, ...(extension === undefined ? {} : { extension }) },
  );
}

/** Two tests for each level and extension that these tests have. */
export function indirectTests(tests: readonly GeneratedTest[]): GeneratedTest[] {
  const nameOf = ({ level, extension }: GeneratedTest): string =>
    `${extension ?? "core"}${level > 0 ? "-positional" : ""}`;
  const short = tests.filter(({ id }) => !id.includes("/scale/"));
  return groupedBy(short, nameOf).flatMap((part) => testsOfPart(part, nameOf(part[0]!)));
}
