import { reference, strict } from "@isoframe/reference";
import { defineBackend, referenceEngine } from "@isoframe/reference/backend-entry";
import { steps as ownSteps } from "@isoframe/reference/engine";
import { doesMostOfItsWork, libraryShare, sumTallies } from "@isoframe/reports/operations";
import * as isoframe from "@isoframe/standard";
import { callsOfStep } from "@isoframe/standard/plan/inspect";
import { describe, expect, it } from "vitest";
import { WayLog } from "../../src/runner/ways.ts";

const { col, lit, UnsupportedError } = isoframe;
const [a, x, t, flag] = [col("a"), col("x"), col("t"), col("flag")];

const frameOn = (backend) =>
  backend.fromColumns({
    a: Int32Array.of(2, 1),
    x: [0.5, 1.5],
    s: ["p", "q"],
    t: [new Date(0), new Date(1000)],
    flag: [true, false],
    items: [[1], [2, 3]],
  });

async function logOf(backend, id: string, query): Promise<WayLog> {
  const log = new WayLog({ id });
  const stop = log.watch(backend);
  const built = query(frameOn(backend));
  await (built.collect?.() ?? frameOn(backend).select(built).collect());
  stop();
  return log;
}

const wayOf = async (backend, id: string, query) => (await logOf(backend, id, query)).summary.way;

/** A library that computes as the reference does. `tell` speaks to the context of each step. */
function libraryThat(tell) {
  const steps = Object.entries(ownSteps).map(([kind, lowering]) => [
    kind,
    (step, context) => {
      tell(step, context);
      return lowering(step, context);
    },
  ]);
  return defineBackend({ ...referenceEngine, name: "lib", steps: Object.fromEntries(steps) });
}

describe("what standard writes with other functions or steps", () => {
  it.each([
    [
      "pivot",
      (df) => df.pivot({ on: "s", onValues: ["p"], values: "x", index: "a", aggregate: "sum" }),
    ],
    ["unpivot", (df) => df.unpivot({ on: ["a", "x"] })],
    ["unique", (df) => df.select("a").unique()],
    ["drop-nulls", (df) => df.dropNulls()],
    ["histogram", (df) => df.histogram("x", { bins: 2, range: [0, 2] })],
    ["divmod", () => a.divmod(2)[0]],
    ["is-between", () => a.isBetween(1, 2)],
    ["clip", () => x.clip(1)],
    ["diff", () => x.diff()],
    ["null-count", () => x.nullCount()],
    ["fill-nan", (df) => df.fillNaN(0)],
    ["any-horizontal", () => isoframe.anyHorizontal(flag, flag, { skipNulls: false })],
    ["sorted-indices", () => isoframe.sortedIndices("a")],
    ["unique-indices", () => a.uniqueIndices()],
    ["unix-timestamp", () => t.dt.unixTimestamp({ timeUnit: "ms" })],
    ["round", () => x.round(1)],
    ["log", () => x.log(2)],
    ["floor", () => a.floor()],
    ["sub", () => t.sub(t)],
    ["add", () => col("items").add(1)],
    ["sum", (df) => df.select("x").sum({ skipNulls: false })],
    ["is-in", (df) => df.col("a").isIn(df.col("x"))],
    ["cast", () => a.cast("bool")],
    ["mean", (df) => df.select("x").mean()],
    ["filter", (df) => df.groupBy("s").aggregate(x.filter(flag).sum())],
  ])("is composed: %s", async (operation, query) => {
    expect(await wayOf(reference, `area/${operation}/case`, query)).toBe("composed");
    expect(await wayOf(reference, "programs/chains/case", query)).toBe("composed");
  });

  it.each([
    ["round", () => x.round()],
    ["log", () => a.log()],
    ["add", () => a.add(x)],
    ["sum", (df) => df.groupBy("s").aggregate(a.sum())],
    ["is-in", () => a.isIn([1, 2])],
    ["when", () => isoframe.when(flag, 1).when(a.gt(1), 2).otherwise(x)],
    ["length", () => col("s").str.length()],
    ["map", () => col("items").list.map((item) => item.add(1))],
    ["concat", (df) => isoframe.concat([df, df])],
    ["join", (df) => df.join(df.select("a"), { on: "a", how: "outer" })],
  ])("is not what has a function or step of its own: %s", async (operation, query) => {
    expect(await wayOf(reference, `area/${operation}/case`, query)).toBe("native");
    expect(await wayOf(reference, "programs/chains/case", query)).toBe("native");
  });
});

describe("scaffolding", () => {
  const composing = (names: string[]) =>
    libraryThat((step, context) => {
      if (names.includes(step.kind)) context.composes();
      for (const call of callsOfStep(step))
        if (names.includes(call.fn)) context.within(call).composes();
    });
  const query = (df) =>
    df.rename({ s: "id" }).assign(x.fillNaN(0)).sort("id").select(a.add(x).rename("sum"));

  it("does not make the subject composed", async () => {
    const backend = composing(["select", "assign", "sort", "cast"]);
    expect(await wayOf(backend, "arithmetic/add/case", query)).toBe("native");
    expect(await wayOf(backend, "sort/frame/case", query)).toBe("composed");
  });

  it("does not hide that it is", async () => {
    expect(await wayOf(composing(["add"]), "arithmetic/add/case", query)).toBe("composed");
    expect(query(frameOn(composing(["add"]))).explain()).toContain("[composed]");
  });
});

describe("the reference's lowerings", () => {
  const { sort } = referenceEngine.steps;
  const sorted = (df) => df.sort("a");
  const sortingBy = (lowering) =>
    defineBackend({ ...referenceEngine, name: "mine", steps: { ...ownSteps, sort: lowering } });
  const later = (action) => Promise.resolve().then(action);

  it.each([
    ["a renamed engine", defineBackend({ ...referenceEngine, name: "mine" })],
    ["a borrowed lowering", sortingBy(sort)],
    ["a wrapped one", sortingBy((step, context) => sort({ ...step }, { ...context }))],
    ["one called late", sortingBy((step, context) => (df) => later(() => sort(step, context)(df)))],
    ["one called with no context", sortingBy((step) => (df) => later(() => sort({ ...step })(df)))],
  ])("are emulated in %s, and refused when bare", async (_, backend) => {
    expect(await wayOf(backend, "sort/frame/case", sorted)).toBe("emulated");
    await expect(sorted(frameOn(backend.withoutCorrections())).collect()).rejects.toThrow(
      UnsupportedError,
    );
  });

  it("show in explain(), and in an execution only if they ran", async () => {
    expect(sorted(frameOn(sortingBy(sort))).explain()).toContain("[emulated: the reference");
    const forLongTables = sortingBy((step, context) => {
      const [borrowed, own] = [sort(step, context), ownSteps.sort(step, context)];
      return (table) => (table.length > 2 ? borrowed : own)(table);
    });
    expect(await wayOf(forLongTables, "sort/frame/case", sorted)).toBe("native");
    const twice = (df) => sorted(isoframe.concat([df, df]));
    expect(await wayOf(forLongTables, "sort/frame/case", twice)).toBe("emulated");
  });

  it("leave what a wrapper makes of their result", async () => {
    const backend = sortingBy((step, context) => sort({ ...step, limit: 1 }, context));
    expect((await sorted(frameOn(backend)).collect()).toColumns().a).toEqual([1]);
  });

  it("are native in the reference", async () => {
    for (const backend of [
      reference,
      reference.withoutCorrections(),
      strict(reference, { level: 2 }),
    ])
      expect(await wayOf(backend, "sort/frame/case", sorted)).toBe("native");
  });
});

describe("the share", () => {
  async function talliesOf(backend, ...queries) {
    const tallies = [];
    for (const query of queries) tallies.push(...(await logOf(backend, "a/b/c", query)).operations);
    return sumTallies(tallies);
  }
  const shareOf = (tallies, name: string) =>
    libraryShare(tallies.filter(({ operation }) => operation === name));
  const queries = [() => x.mul(2).add(1), () => x.mul(2).add(lit(NaN))];
  const refusingNaN = (contextOf) =>
    libraryThat((step, context) => {
      const call = callsOfStep(step).find(({ args }) => Number.isNaN(args[1]?.value));
      if (call !== undefined) contextOf(context, call).emulate("no NaN");
    });

  it("does not count as always what a value takes out of the library, in any company", async () => {
    const tallies = await talliesOf(
      refusingNaN((context) => context),
      ...queries,
    );
    expect(shareOf(tallies, "add")).toMatchObject({ always: 0, sometimes: 1 });
  });

  it("clears the company where the engine names the cause", async () => {
    const tallies = await talliesOf(
      refusingNaN((context, call) => context.within(call)),
      ...queries,
    );
    expect(shareOf(tallies, "add")).toMatchObject({ always: 0, sometimes: 1 });
    expect(shareOf(tallies, "mul")).toMatchObject({ always: 1, sometimes: 0 });
  });

  it("suspects the keys of a step too", async () => {
    const backend = libraryThat(
      (step, context) => step.keys?.length > 1 && context.emulate("keys"),
    );
    const sumBy = (keys) => (df) => df.groupBy(keys).aggregate(x.sum());
    const tallies = await talliesOf(backend, sumBy(["s"]), sumBy(["s", "a"]));
    expect(shareOf(tallies, "aggregate")).toMatchObject({ always: 0, sometimes: 1, never: 1 });
  });

  it("says whose work it mostly is", async () => {
    const works = async (backend) =>
      doesMostOfItsWork(libraryShare(await talliesOf(backend, ...queries)));
    expect(await works(reference)).toBe(true);
    expect(await works(defineBackend({ ...referenceEngine, name: "mine" }))).toBe(false);
  });
});
