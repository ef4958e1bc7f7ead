/** Faults that begin at some size of an argument, or at some number of keys, columns or frames. */
import { calls, callsOnValues, rewritten, step } from "../changes.ts";
import { callOptions, columnOptions, rewrittenCalls } from "../thresholds.ts";

const ROLLING = "rollingSum rollingMean";
const clamp = (value, most) => Math.max(-most, Math.min(value, most));
const cappedWindow = (names, most) =>
  columnOptions("window", names, ({ size, minSamples }) => ({
    size: Math.min(size, most),
    minSamples: Math.min(minSamples, most),
  }));
const cappedList = (most) =>
  callOptions("isIn", ({ values }) => ({ values: values.slice(0, most) }));
const hasMoreThan = (most, text) => text.length > most && [...text].length > most;
const start = (text, length) => [...text].slice(0, length).join("");

export const argumentFaults = [
  ["caps a rolling window at 4 rows", "window.rolling", cappedWindow(ROLLING, 4)],
  ["caps a rolling mean at 100 rows", "window.rolling", cappedWindow("rollingMean", 100)],
  ["caps a rolling sum at 1,024 rows", "window.rolling", cappedWindow("rollingSum", 1_024)],
  [
    "asks a window for at most 10 samples",
    "window.rolling",
    columnOptions("window", ROLLING, ({ minSamples }) => ({
      minSamples: Math.min(minSamples, 10),
    })),
  ],
  ["ignores the values of isIn after the 12th", "keys.is-in", cappedList(12)],
  ["ignores the values of isIn after the 1,000th", "keys.is-in", cappedList(1_000)],
  [
    "keeps the offset of a shift in a signed byte",
    "rows.shift",
    columnOptions("window", "shift", ({ offset }) => ({ offset: clamp(offset, 127) })),
  ],
  [
    "looks at most 2,048 rows ahead in a shift",
    "rows.shift",
    columnOptions("window", "shift", ({ offset }) => ({ offset: Math.max(offset, -2_048) })),
  ],
  [
    "caps the stride of a slice at 9",
    "rows.slice",
    rewritten("slice", (given) => ({ step: clamp(given.step, 9) })),
  ],
  [
    "counts at most 300 rows back from the end in a slice",
    "rows.slice",
    rewritten("slice", (given) => ({ start: given.start && Math.max(given.start, -300) })),
  ],
  [
    "keeps at most 500 rows of a sort with a head",
    "sort.order",
    rewritten("sort", ({ limit }) => ({ limit: limit && Math.min(limit, 500) })),
  ],
  [
    "rounds the fraction of a quantile to a thousandth",
    "aggregation.quantile",
    columnOptions("aggregate", "quantile", ({ fraction }) => ({
      fraction: Math.round(fraction * 1_000) / 1_000,
    })),
  ],
  [
    "caps the correction of a variance at 5",
    "reduce.variance",
    columnOptions("aggregate", "var std", ({ correction }) => ({
      correction: Math.min(correction, 5),
    })),
  ],
  [
    "sorts by the first 5 keys only",
    "sort.order",
    rewritten("sort", ({ keys }) => ({ keys: keys.slice(0, 5) })),
  ],
  [
    "sorts every key after the 8th in ascending order",
    "sort.order",
    rewritten("sort", ({ keys }) => ({
      keys: keys.map((key, at) => (at < 8 ? key : { ...key, descending: false })),
    })),
  ],
  [
    "joins on the first 6 keys only",
    "join.inner",
    rewritten("join", ({ leftOn, rightOn }) => ({
      leftOn: leftOn.slice(0, 6),
      rightOn: rightOn.slice(0, 6),
    })),
  ],
  [
    "partitions a window by the first 5 keys only",
    "window.over",
    rewritten("window", ({ partitionBy }) => ({ partitionBy: partitionBy.slice(0, 5) })),
  ],
  [
    "orders a window by the first 5 keys only",
    "window.over",
    rewritten("window", ({ orderBy }) => ({ orderBy: orderBy.slice(0, 5) })),
  ],
  [
    "drops the frames of a concat after the 40th",
    "rows.concat",
    step("concat", (run, given, ...tables) => run(given, ...tables.slice(0, 40))),
  ],
  [
    "orders the frames of a concat by their number as text",
    "rows.concat",
    step("concat", (run, given, ...tables) =>
      run(
        given,
        ...Object.keys(tables)
          .sort()
          .map((at) => tables[at]),
      ),
    ),
  ],
  [
    "gives the aggregates after the 32nd the input of the first",
    "group.aggregate",
    rewritten("aggregate", ({ columns }) => ({
      columns: columns.map((column, at) => {
        const twin = columns.find(
          ({ fn, input }) => fn === column.fn && input?.dtype === column.input?.dtype,
        );
        return at < 32 ? column : { ...column, input: twin.input };
      }),
    })),
  ],
  [
    "keeps the position of a selected column in a byte",
    "frame.select",
    rewritten("select", ({ columns }, { fields }) => ({
      columns: columns.map((name) => {
        if (fields.length <= 256) return name;
        const at = fields.findIndex((field) => field.name === name);
        return fields[at & 255].dtype === fields[at].dtype ? fields[at & 255].name : name;
      }),
    })),
  ],
  [
    "looks for the first 16 characters of a prefix only",
    "string.search",
    callOptions("startsWith", ({ prefix }) => ({ prefix: start(prefix, 16) })),
  ],
  [
    "looks for the first 64 characters of a plain pattern only",
    "string.search",
    callOptions("contains", ({ pattern, regex }) => (regex ? {} : { pattern: start(pattern, 64) })),
  ],
  [
    "cuts a replacement at 30 characters",
    "string.replace",
    callOptions("replace", ({ replacement }) => ({ replacement: start(replacement, 30) })),
  ],
  [
    "replaces at most 20 matches",
    "string.replace",
    callsOnValues("replace", ([text], { options: { pattern, regex, replacement, all } }) => {
      const parts = all && !regex ? text.split(pattern) : [];
      if (parts.length <= 21) return undefined;
      return [parts.slice(0, 21).join(replacement), ...parts.slice(21)].join(pattern);
    }),
  ],
  [
    "starts a slice of a string at 255 at the latest",
    "string.slice",
    callOptions("strSlice", (options) => ({ start: Math.min(options.start, 255) })),
  ],
  [
    "counts at most 4,000 characters",
    "string.length",
    callsOnValues("strLength", ([text]) => (hasMoreThan(4_000, text) ? 4_000 : undefined)),
  ],
  [
    "trims at most 8 spaces from the start",
    "string.trim",
    callsOnValues("trim", ([text]) =>
      /^\s{9,}\S/.test(text) ? text.slice(8).trimEnd() : undefined,
    ),
  ],
  [
    "takes strings for equal that share their first 200 characters",
    "compare.strings",
    callsOnValues("eq", ([a, b]) =>
      typeof a === "string" && a.length > 200 ? a.slice(0, 200) === b.slice(0, 200) : undefined,
    ),
  ],
  [
    "stops a loop after 200 steps",
    "nested.iterate",
    callOptions("iterate", ({ maxSteps }) => ({ maxSteps: Math.min(maxSteps, 200) })),
  ],
  [
    "builds a list of its first 10 operands only",
    "nested.build",
    rewrittenCalls("listOf", (call) => ({ ...call, args: call.args.slice(0, 10) })),
  ],
  [
    "finds no element of a list after the 128th",
    "nested.get",
    calls("listGet", ([, position]) => (position >= 128 ? null : undefined)),
  ],
  [
    "keeps the length of a list in a byte",
    "nested.reductions",
    callsOnValues("listLen", ([list]) => list.length & 255),
  ],
];
