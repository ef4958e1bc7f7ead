/** Names and strings that mean something to SQL, to JavaScript or to a library's own language. */
import { type Check, gives, holds, holdsInOrder } from "./checks.ts";
import { fixed } from "./fixed-test.ts";
import { awaited, backend, col, js, lit, table } from "./stand-ins.ts";

const HOSTILE = [
  'x"); drop table t; --',
  "'); select 1; --",
  "${1}",
  "`+1+`",
  "\\",
  "\\'",
  "$1",
  "?",
  "%_",
  "a\nb",
  "*/ /*",
  "d => d.a",
];

const AWKWARD_NAMES = {
  "object-members": ["__proto__", "constructor", "toString", "length", "then"],
  "empty-or-numeric": ["", " ", "2", "-1", "0"],
  "selector-syntax": ["*", "^a.*$", "a.b", "a[0]", "Body Mass (g)"],
  "reserved-words": ["select", "null", "rowid", "index", "count", "literal", "value"],
  unicode: ["é", "e\u0301", "😀", "a\0b"],
};

/** Sends columns of these names through each kind of step. */
function usableAsNames(names: readonly string[]): Check[] {
  const each = <Value>(make: (name: string, at: number) => Value): Record<string, Value> =>
    Object.fromEntries(names.map((name, at) => [name, make(name, at)]));
  const frame = table(each((_, at) => [at, 100 + at]));
  const all = Object.keys(each(() => null));
  const first = all[0]!;
  const firstRow = each((_, at) => [at]);
  return [
    holds(
      frame.filter(all.map((name) => col(name).lt(100)).reduce((left, right) => left.and(right))),
      firstRow,
    ),
    holds(
      frame.add(1),
      each((_, at) => [at + 1, 101 + at]),
    ),
    holdsInOrder(
      frame.sort(all, { ascending: false }),
      each((_, at) => [100 + at, at]),
    ),
    holds(
      frame.groupBy(all).aggregate(),
      each((_, at) => [at, 100 + at]),
    ),
    holds(frame.min(), firstRow),
    holds(frame.join(table(firstRow), { on: all }), firstRow),
    holds(table({ from: [1] }).rename({ from: first }), { [first]: [1] }),
    gives(awaited(backend.fromRows([each((_, at) => at)]).collect()).toRows(), [
      each((_, at) => at),
    ]),
  ];
}

const a = col("a");
const texts = table({ a: HOSTILE });
const eachText = <Value>(make: (text: string) => Value): Record<string, Value> =>
  Object.fromEntries(HOSTILE.map((text, at) => [`c${at}`, make(text)]));
const ordered = backend.fromColumns(
  new Map([
    ["b", [1]],
    ["2", [2]],
    ["1", [3]],
  ]),
);

export const hostileTextTests = [
  ...Object.entries(AWKWARD_NAMES).map(([kind, names]) =>
    fixed(`names/steps/${kind}`, "names.any", ...usableAsNames(names)),
  ),
  fixed("names/steps/differing-only-in-case", "names.any", ...usableAsNames(["ab", "AB", "aB"])),
  fixed(
    "names/column-names/numeric-names-keep-their-place",
    "names.order",
    gives(awaited(ordered.assign({ 0: "b" }).collect()).columnNames, ["b", "2", "1", "0"]),
    holds(ordered.sort("2").select("1", "b"), { 1: [3], b: [1] }),
    gives(
      js.Array.from(ordered.iterColumns(), (column) => column.name),
      ["b", "2", "1"],
    ),
  ),
  fixed("names/steps/code-as-name", "values.text-is-data", ...usableAsNames(HOSTILE)),
  fixed(
    "values/strings/code-as-value",
    "values.text-is-data",
    holds(texts.groupBy("a").aggregate().join(texts, { on: "a" }), { a: HOSTILE }),
  ),
  fixed(
    "values/strings/code-as-literal",
    "values.text-is-data",
    holds(
      table({ a: [1] }).select(eachText((text) => lit(text))),
      eachText((text) => [text]),
    ),
    holds(
      table({ a: [null] }, { a: "string" }).select(eachText((text) => a.fillNull(text))),
      eachText((text) => [text]),
    ),
    holds(
      texts.select(eachText((text) => a.eq(text).cast("int32").sum())),
      eachText(() => [1]),
    ),
  ),
  fixed(
    "values/strings/code-in-a-list",
    "values.text-is-data",
    holds(table({ a: [...HOSTILE, "1", "x"] }).filter(a.isIn(HOSTILE)), { a: HOSTILE }),
  ),
  fixed(
    "strings/patterns/code-as-pattern",
    { clause: "values.text-is-data", extension: "strings" },
    ...(["contains", "startsWith", "endsWith"] as const).map((search) => {
      const method = search === "contains" ? "includes" : search;
      return holds(
        texts.select(eachText((text) => a.str[search](text).cast("int32").sum())),
        eachText((text) => [HOSTILE.filter((other) => other[method](text)).length]),
      );
    }),
    holds(
      table({ a: ["<>"] }).select(
        eachText((text) => a.str.replace(">", text).str.replaceAll(text, "!")),
      ),
      eachText(() => ["<!"]),
    ),
    holds(
      table({ a: ["ab"] }).select(
        eachText((text) => a.str.replaceAll("(b)", text, { regex: true })),
      ),
      eachText((text) => [`a${text}`]),
    ),
  ),
];
