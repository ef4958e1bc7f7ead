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

it("leaves no residue in a rolling sum", async () => {
  const a = [...scattered.map((value) => value / 7), 1e-300, 1e300, 0, 0, 0];
  const sums = await arquero.fromColumns({ a }).col("a").rollingSum(3).collect();
  expect(sums.toValues().at(-1)).toBe(0);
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
