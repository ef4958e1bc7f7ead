import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { col, collectAll, concat, DTypeError, lit, UnsupportedError } from "@isoframe/standard";
import { describe, expect, it, vi } from "vitest";
import * as entry from "../src/backend-entry.ts";
import { steps as ownSteps } from "../src/engine.ts";

const { defineBackend, referenceEngine, unpackColumn } = entry;
const columnsOf = async (frame) => (await frame.collect()).toColumns();

describe("what an engine cannot hold", () => {
  const seen = [];
  const engine = {
    ...referenceEngine,
    name: "narrow",
    steps: ownSteps,
    cannotHold: {
      dtype: (dtype) => dtype === "uint64",
      value: (value) => Number.isNaN(value) || value === "\0",
    },
    load(data, context) {
      seen.push(...data.columns.flatMap(unpackColumn));
      return referenceEngine.load(data, context);
    },
  };
  const backend = defineBackend(engine);
  const bare = backend.withoutCorrections();
  const reasonsOf = async (frame) => {
    const steps = [];
    const stop = backend.observe((execution) => steps.push(...execution.steps));
    await frame.collect().finally(stop);
    return [...new Set(steps.flatMap(({ emulated }) => emulated ?? []))];
  };
  const one = (on) => on.fromColumns({ a: [1], s: ["x"] });

  it.each([
    ["NaN as float64", (on) => on.fromColumns({ a: [NaN, 1] }), { a: [NaN, 1] }],
    ["NaN as float64", (on) => on.fromColumns({ a: [NaN] }).select(col("a").add(1)), { a: [NaN] }],
    ["NaN as float64", (on) => on.fromColumns({ a: [[{ x: NaN }]] }), { a: [[{ x: NaN }]] }],
    ["NaN as float64", (on) => one(on).select(col("a").add(lit(NaN))), { a: [NaN] }],
    ["NaN as float64", (on) => one(on).select(col("a").isIn([NaN])), { a: [false] }],
    ['"\\u0000" as string', (on) => one(on).select(col("s").str.endsWith("\0")), { s: [false] }],
    ["uint64", (on) => on.fromColumns({ a: [] }, { schema: { a: "uint64" } }), { a: [] }],
    ["uint64", (on) => one(on).select(col("a").cast("uint64")), { a: [1] }],
    ["uint64", (on) => one(on).select(col("a").cast("uint64").cast("int8")), { a: [1] }],
  ])("falls back for %s, and is refused when bare", async (what, build, expected) => {
    expect(await columnsOf(build(backend))).toEqual(expected);
    expect(await reasonsOf(build(backend))).toEqual([`the library cannot hold ${what}`]);
    expect(seen.flat()).not.toContain(NaN);
    await expect(build(bare).collect()).rejects.toThrow(UnsupportedError);
    await expect(build(bare).collect()).rejects.toThrow(what);
  });

  it("leaves other data in the library", async () => {
    expect(await reasonsOf(one(backend).filter(col("a").gt(0)))).toEqual([]);
  });

  it("cannot become the library's own table", async () => {
    await expect(backend.fromColumns({ a: [NaN] }).toNative()).rejects.toThrow(UnsupportedError);
  });

  it("is not passed over when it is misspelt", () => {
    expect(() => defineBackend({ ...engine, cannotHold: { values: isNaN } })).toThrow('"values"');
    expect(() => defineBackend({ ...engine, cannotHold: { dtype: ["int8"] } })).toThrow("function");
  });
});

/** An engine whose tables are numbers, which fails on any use of one that has been released. */
function withHandles(isLazy: boolean) {
  const live = new Map();
  const counts = { made: 0, most: 0 };
  const add = (compute) => {
    live.set(counts.made, compute);
    counts.most = Math.max(counts.most, live.size);
    return counts.made++;
  };
  const get = (handle) => live.get(handle)();
  const stored = (table) => add(() => table);
  const lower = (lowering) => (step, context) => {
    const run = lowering(step, context);
    if (step.kind === "sort") return (handle) => handle;
    return (...handles) =>
      isLazy ? add(() => run(...handles.map(get))) : stored(run(...handles.map(get)));
  };
  const { slice: _, ...steps } = referenceEngine.steps;
  const released = [];
  const engine = {
    name: "handles",
    libraryVersion: "1",
    level: 2,
    cannotHold: { dtype: (dtype) => dtype === "uint64" },
    steps: Object.fromEntries(Object.entries(steps).map(([kind, each]) => [kind, lower(each)])),
    load: (data, context) => stored(referenceEngine.load(data, context)),
    read: (handle, fields, context) => referenceEngine.read(get(handle), fields, context),
    fromNative: (handle) => ({ table: handle, fields: [{ name: "a", dtype: "float64" }] }),
    toNative: (handle) => handle,
    release(handle) {
      released.push(handle);
      expect(live.delete(handle)).toBe(true);
    },
    ...(isLazy && { lazy: { materialize: (handle) => stored(get(handle)), describe: String } }),
  };
  return { backend: defineBackend(engine), engine, live, counts, released };
}

describe.each([false, true])("releasing tables (lazy: %s)", (isLazy) => {
  const a = col("a");
  const longer = (frame) => concat([frame.assign(a.add(1)), frame.assign(a.mul(2))]).sort("a");

  it("leaves only what frames hold, each time", async () => {
    const { backend, live, released } = withHandles(isLazy);
    const df = backend.fromColumns({ a: [1] });
    const shared = df.assign(a.add(1));
    for (let round = 0; round < 2; round++) {
      const [first, second] = await collectAll([longer(shared), shared.head(1).assign(a.neg())]);
      expect([first.toColumns(), second.toColumns()]).toEqual([{ a: [3, 4] }, { a: [-2] }]);
      expect([...live.keys()]).toEqual([0]);
    }
    expect(await columnsOf((await shared.collect()).assign(a.add(1)))).toEqual({ a: [3] });
    expect(new Set(released).size).toBe(released.length);
  });

  it("does so when an execution fails, and after explain()", async () => {
    const { backend, live } = withHandles(isLazy);
    const df = backend.fromColumns({ a: [1000] });
    await expect(longer(df).select(a.cast("int8")).collect()).rejects.toThrow("int8");
    expect(longer(df).select(a.cast("uint64")).filter(a.gt(0)).explain()).toContain("hold uint64");
    await vi.waitFor(() => expect([...live.keys()]).toEqual([0]));
    expect(await columnsOf(df)).toEqual({ a: [1000] });
  });

  it("keeps a persisted result", async () => {
    const { backend, live } = withHandles(isLazy);
    const kept = longer(backend.fromColumns({ a: [3] })).persist();
    for (let round = 0; round < 2; round++)
      expect(await columnsOf(kept.assign(a.neg()))).toEqual({ a: [-4, -6] });
    expect(live.size).toBe(2);
  });

  it("never takes a user's table, or what it reads", async () => {
    const { backend, released } = withHandles(isLazy);
    const native = await longer(backend.fromColumns({ a: [3] })).toNative();
    for (const on of [backend, backend.withoutCorrections(), backend])
      expect(await columnsOf(on.fromNative(native).sort("a"))).toEqual({ a: [4, 6] });
    expect(released).not.toContain(native);
  });

  it("takes the tables of frames that are gone", async () => {
    setFlagsFromString("--expose-gc");
    const collectGarbage = runInNewContext("gc");
    const { backend, live } = withHandles(isLazy);
    await (() =>
      longer(backend.fromColumns({ a: [3] }))
        .persist()
        .collect()
        .then(() => {}))();
    await vi.waitFor(
      () => {
        collectGarbage();
        expect(live.size).toBe(0);
      },
      { timeout: 60_000 },
    );
  });

  it("keeps the result when that fails", async () => {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    const release = () => Promise.reject(new Error("busy"));
    const backend = defineBackend({ ...withHandles(isLazy).engine, release });
    expect(await columnsOf(longer(backend.fromColumns({ a: [3] })))).toEqual({ a: [4, 6] });
    expect(logged.mock.calls[0][1].message).toBe("busy");
    logged.mockRestore();
  });
});

it("releases a step's table after its last use, not at the end", async () => {
  const { backend, counts } = withHandles(false);
  let frame = backend.fromColumns({ a: [1] });
  for (let step = 0; step < 20; step++) frame = frame.assign(col("a").cumulativeSum());
  await frame.collect();
  expect(counts.made).toBeGreaterThan(20);
  expect(counts.most).toBeLessThanOrEqual(3);
});

it("gives an engine guards that refuse what is no dtype", () => {
  expect(["int8", "float32", "unknown"].map(entry.isInteger)).toEqual([true, false, false]);
  expect(entry.isBigintBacked({ kind: "duration", unit: "ms" })).toBe(true);
  for (const wrong of [undefined, "integer", { name: "a", dtype: "int8" }, { kind: "column" }])
    expect(() => entry.isFloat(wrong)).toThrow(DTypeError);
});
