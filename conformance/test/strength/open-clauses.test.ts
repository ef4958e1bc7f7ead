/** The suite forbids nothing that the specification permits. */
import { OverflowError, UnsupportedError, ValueError } from "@isoframe/standard";
import { INTEGER_RANGES, isDatetime, isDuration } from "@isoframe/standard/dtypes/dtype";
import { describe, expect, it } from "vitest";
import { clauses } from "../specification.ts";
import {
  all,
  ascending,
  backendOf,
  callsOnValues,
  loading,
  pick,
  reductions,
  rowsOf,
  sorting,
  step,
  windows,
} from "./changes.ts";
import { outcomesOf } from "./outcomes.ts";

const rangeOf = (dtype) => INTEGER_RANGES[isDatetime(dtype) || isDuration(dtype) ? "int64" : dtype];

function requireFit(whole, dtype) {
  const [least, greatest] = rangeOf(dtype);
  if (whole < least || whole > greatest) throw new OverflowError(`${whole} does not fit.`);
  return whole;
}

const EXACTLY = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  neg: (a) => -a,
  abs: (a) => (a < 0n ? -a : a),
  floorDiv: (a, b) => (b === -1n ? -a : 0n),
  pow: (a, b) => (b < 0n ? 0n : a ** (b > 65n ? 65n : b)),
};

function checkRunningTotal(values, { fn, dtype }) {
  const [operate, start] = /sum/i.test(fn) ? [EXACTLY.add, 0n] : [EXACTLY.mul, 1n];
  if (rangeOf(dtype) === undefined) return;
  values
    .filter((value) => value !== null)
    .reduce((total, value) => requireFit(operate(total, BigInt(value)), dtype), start);
}

const throwsOnOverflow = all(
  callsOnValues(Object.keys(EXACTLY).join(" "), (operands, { fn, dtype }) => {
    if (rangeOf(dtype) !== undefined) requireFit(EXACTLY[fn](...operands.map(BigInt)), dtype);
  }),
  reductions("sum prod", checkRunningTotal),
  windows("cumulativeSum cumulativeProd", (values, right, column) => {
    checkRunningTotal(values, column);
    return right;
  }),
);

const dropsSignOfZero = callsOnValues("mul neg", ([a, b = -1], { dtype }) =>
  dtype === "float64" && a * b === 0 ? 0 : undefined,
);

/** `side(key)` is 1 to take NaN as the greatest number, and -1 as the least. */
const placingNaN = (side) =>
  sorting((a, b, key) => ascending(a, b) * (Number.isNaN(a) || Number.isNaN(b) ? side(key) : 1));

function refusingSurrogates(Refusal) {
  const checked = (value) => {
    if (typeof value === "string" && !value.isWellFormed()) throw new Refusal("a lone surrogate.");
    return value;
  };
  return all(
    loading(checked),
    step("assign", (run, given, table) => {
      for (const { expression } of given.columns)
        for (const part of [expression, ...(expression.args ?? [])]) checked(part.value);
      return run(given, table);
    }),
  );
}

/** In the tests of `uniqueIndices`, the only minimum is that of each key's positions. */
const choosingRow = (choose) => reductions("min", choose);

const unoptimized = () => ({ prepare: (roots) => [...roots] });
const asTheReference = () => ({});

const CHOICES = [
  ["arithmetic.overflow", "wraps", asTheReference],
  ["arithmetic.overflow", "throws", throwsOnOverflow],
  ["arithmetic.zero-sign", "-0", asTheReference],
  ["arithmetic.zero-sign", "0", dropsSignOfZero],
  ["keys.unique-indices", "first row", asTheReference],
  ["keys.unique-indices", "last row", choosingRow((rows) => rows.at(-1))],
  ["keys.unique-indices", "any row", choosingRow((rows) => rows[rows.length >> 1])],
  ["lazy.unneeded", "skipped", asTheReference],
  ["lazy.unneeded", "raised", unoptimized],
  ["sort.nan", "NaN greatest", asTheReference],
  ["sort.nan", "NaN least", placingNaN(() => -1)],
  ["sort.nan", "NaN last", placingNaN(({ descending }) => (descending ? -1 : 1))],
  ["sort.nan", "NaN first", placingNaN(({ descending }) => (descending ? 1 : -1))],
  ["values.surrogates", "kept", asTheReference],
  ["values.surrogates", "refused", refusingSurrogates(ValueError)],
  ["values.surrogates", "refused", refusingSurrogates(UnsupportedError)],
];

const reversing = (kind) =>
  step(kind, (run, given, ...tables) => {
    const result = run(given, ...tables);
    return given.order === "none" ? pick(result, rowsOf(result).reverse()) : result;
  });

describe("an open clause", () => {
  it.each(CHOICES)(
    "%s passes a backend that chooses %s, and says so",
    async (id, choice, change) => {
      const outcomes = [];
      for await (const outcome of outcomesOf(backendOf(change), ({ clause }) => clause === id))
        outcomes.push(outcome);
      expect(outcomes.filter(({ status }) => status !== "pass")).toEqual([]);
      expect(outcomes.map((outcome) => outcome.choice)).toContain(choice);
    },
  );

  it("has such a backend for each outcome that the specification lists", () => {
    const listed = clauses.flatMap(({ id, open }) => open.map((choice) => `${id} ${choice}`));
    expect(new Set(CHOICES.map(([id, choice]) => `${id} ${choice}`))).toEqual(new Set(listed));
  });

  it("is left open by every other test too", async () => {
    const contrary = backendOf(
      throwsOnOverflow,
      dropsSignOfZero,
      placingNaN(() => -1),
      refusingSurrogates(ValueError),
      reversing("aggregate"),
      reversing("join"),
    );
    const problems = [];
    for await (const outcome of outcomesOf(contrary, ({ id }) => !/^(limits|scale)\//.test(id)))
      if (outcome.status !== "pass") problems.push(outcome);
    expect(problems).toEqual([]);
  });
});
