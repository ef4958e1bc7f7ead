import { col, UnsupportedError } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import { reference, strict } from "../src/index.ts";

const ordered = Array.from({ length: 30 }, (_, at) => at);
const keysOf = async (frame) => (await frame.collect()).toColumns().k;
const isShuffle = (values) =>
  values.toSorted((a, b) => a - b).join() === ordered.join() && values.join() !== ordered.join();

describe.each([0, 1, 2])("at level %i", (level) => {
  const backend = strict(reference, { level });
  const frame = backend.fromColumns({ k: ordered });

  it("keeps source order only above level 0", async () => {
    expect(isShuffle(await keysOf(frame))).toBe(level === 0);
  });

  it("shuffles after groupBy and join", async () => {
    expect(isShuffle(await keysOf(frame.groupBy("k").size()))).toBe(true);
    expect(isShuffle(await keysOf(frame.join(frame, { on: "k" })))).toBe(true);
  });

  it("keeps the order of a sort, through later steps and collects", async () => {
    const sorted = frame
      .groupBy("k")
      .size()
      .sort("k")
      .filter(col("k").isIn(frame.col("k")));
    expect(await keysOf(sorted.persist())).toEqual(ordered);
    expect(await keysOf((await sorted.collect()).head(3))).toEqual([0, 1, 2]);
  });

  it.each([
    [1, "head", (df) => df.head()],
    [1, "shift", (df) => df.select(col("k").shift(1))],
    [1, "take", (df) => df.sort("k").take([0])],
    [1, "columnFrom", (df) => df.backend.columnFrom([1])],
    [1, "toArray", (df) => df.toArray()],
    [2, "iterRows", (df) => df.iterRows()],
    [2, "iterating over groups", (df) => [...df.groupBy("k")]],
  ])("allows a call of level %i, %s, only from that level", async (needed, _, call) => {
    const collected = await frame.collect();
    if (needed <= level) expect(call(collected)).toBeDefined();
    else
      expect(() => call(collected)).toThrow(
        expect.objectContaining({
          name: UnsupportedError.name,
          message: expect.stringContaining(`level ${needed}`),
        }),
      );
  });
});

it("moves even two rows, and gives another order for another seed", async () => {
  expect(await keysOf(strict(reference).fromColumns({ k: [0, 1] }))).toEqual([1, 0]);
  const [one, other] = await Promise.all(
    [1, 2].map((seed) => keysOf(strict(reference, { seed }).fromColumns({ k: ordered }))),
  );
  expect(one).not.toEqual(other);
});

it("cannot raise a level", () => {
  expect(() => strict(strict(reference, { level: 0 }), { level: 1 })).toThrow(
    /level of strict cannot be 1/,
  );
});
