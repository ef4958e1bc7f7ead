import { reference } from "@isoframe/reference";
import { col } from "@isoframe/standard";
import { expect, it } from "vitest";
import { arquero } from "../src/index.ts";

const rows = Array.from({ length: 3000 }, (_, row) => row);
const scattered = rows.map((row) => ((row * 7919) % 211) - 100);
const columns = {
  row: rows,
  tied: scattered,
  gaps: scattered.map((value, row) => (row % 7 === 0 ? null : row % 97 === 0 ? NaN : value)),
  rare: scattered.map((value, row) => (row > 2995 ? value : null)),
  text: scattered.map((value, row) => (row % 11 === 0 ? null : ["😀", "～", ""][row % 3] + value)),
};

it.each(["tied", "gaps", "rare", "text"])(
  "finds the first rows by %s as a full sort does",
  async (key) => {
    for (const ascending of [true, false]) {
      for (const nullsPosition of ["first", "last"]) {
        const [found, expected] = await Promise.all(
          [arquero, reference].map(async (backend) => {
            const kept = backend.fromColumns(columns).filter(col("row").mod(5).ne(0));
            return (
              await kept.sort(key, { ascending, nullsPosition }).head(20).collect()
            ).toColumns();
          }),
        );
        expect(found).toEqual(expected);
      }
    }
  },
);

it.each([3, 40])("keeps a rolling total of %i rows free of what has left it", async (size) => {
  const quiet = Array.from({ length: 50 }, (_, row) => (row % 9 === 8 ? null : 0.25));
  const noises = [
    scattered.map((value) => value / 7),
    [1e-300, 1e300],
    [Infinity, -Infinity],
    [NaN],
    [Number.MAX_VALUE, Number.MAX_VALUE],
  ];
  for (const noise of noises) {
    const a = [...noise, ...quiet];
    const column = arquero.fromColumns({ a }).col("a");
    const sums = (await column.rollingSum(size, { minSamples: 1 }).collect()).toValues();
    const means = (await column.rollingMean(size, { minSamples: 1 }).collect()).toValues();
    sums.forEach((sum, row) => {
      const window = a.slice(Math.max(0, row + 1 - size), row + 1);
      const expected = window.reduce((total, value) => total + value, 0);
      if (Number.isFinite(expected) && row + 1 - size < noise.length)
        expect(sum).toBeCloseTo(expected, 10);
      else expect(sum).toBe(expected);
    });
    expect(means.at(-1)).toBe(0.25);
  }
});

it.each(["row", "gaps"])(
  "rolls over %s within the groups of the rows that are kept",
  async (name) => {
    const sum = col(name).rollingSum(5, { minSamples: 2 });
    const [found, expected] = await Promise.all(
      [arquero, reference].map(async (backend) => {
        const kept = backend.fromColumns(columns).filter(col("row").mod(5).ne(0));
        const sums = kept.select({
          whole: sum,
          grouped: sum.over("tied"),
          ordered: sum.over("rare", { orderBy: "tied" }),
        });
        return (await sums.collect()).toColumns();
      }),
    );
    expect(found).toEqual(expected);
  },
);

it.each([
  ["gaps", "max"],
  ["rare", "mean"],
  ["text", "max"],
  ["wide", "sum"],
  ["wide", "nUnique"],
])("gives every later step the %s.%s() of a row's group", async (name, reduction) => {
  const wide = rows.map((row) => 2n ** 53n + BigInt(row % 13));
  const [whole, row] = [col("whole"), col("row")];
  const uses = [
    (frame) => frame,
    (frame) =>
      frame
        .filter(row.mod(3).eq(0))
        .select(whole, { same: whole.eq(col(name).cast(frame.schema.whole)) }),
    (frame) => frame.filter(whole.isNull().not()).sort(["whole", "row"]).head(50),
    (frame) => frame.select({ most: whole.max(), distinct: whole.nUnique() }),
    (frame) => frame.groupBy("whole").aggregate({ first: row.min() }).sort("first"),
    (frame) => frame.select({ before: whole.shift(1), least: whole.min().over("tied") }),
    (frame) => frame.select({ size: row.count().over("whole") }),
    (frame) => frame.filter(row.lt(0)),
  ];
  for (const use of uses) {
    const [found, expected] = await Promise.all(
      [arquero, reference].map(async (backend) => {
        const frame = backend
          .fromColumns({ ...columns, wide, key: rows.map((at) => (at % 17 ? at % 23 : null)) })
          .filter(row.mod(5).ne(0))
          .assign({ whole: col(name)[reduction]().over("key") });
        return (await use(frame).collect()).toColumns({ exact: true });
      }),
    );
    expect(found).toEqual(expected);
  }
});

it("reduces a formula over the rows that a later filter keeps", async () => {
  const frame = arquero.fromColumns({ a: [1, null, 3, 4], k: [1, 1, 1, 2] });
  const result = await frame
    .assign({ b: col("a").mul(10).add(col("k")) })
    .persist()
    .filter(col("k").eq(1))
    .select(col("b").sum(), col("k").add(5).max())
    .collect();
  expect(result.toColumns()).toEqual({ b: [42], k: [6] });
});

it("sums integers exactly beyond 2^53", async () => {
  const frame = arquero.fromColumns({ a: rows.map(() => 2n ** 44n + 1n) });
  const total = await frame.select(col("a").sum()).toNative();
  expect(total.get("a", 0)).toBe(3000n * (2n ** 44n + 1n));
});

it("runs a plan of nearly 10,000 steps", { timeout: 120_000 }, async () => {
  let frame = arquero.fromColumns({ a: [0, null] });
  for (let step = 0; step < 9990; step++) frame = frame.assign(col("a").add(1));
  expect((await frame.collect()).toColumns()).toEqual({ a: [9990, null] });
});
