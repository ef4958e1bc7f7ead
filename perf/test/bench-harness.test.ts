import { describe, expect, it } from "vitest";
import { differenceBetween, digestOf } from "../src/cases/digest.ts";
import { runHeat, timingOf } from "../src/bench/heat.ts";
import { Seat } from "../src/bench/seat.ts";

describe("the check of an answer", () => {
  const id = Array.from({ length: 50_000 }, (_, row) => row);
  const right = {
    id,
    x: id.map((row) => (row % 9 === 0 ? null : 1 + row / 7)),
    word: id.map((row) => `w${row % 5}`),
  };
  const reversed = Object.fromEntries(
    Object.entries(right).map(([name, values]) => [name, values.toReversed()]),
  );
  const check = (answer, identity = { keys: ["id"] }) =>
    differenceBetween(digestOf(right, identity), digestOf(answer, identity));

  it("allows for rounding, bigints, and any order of keyed rows", () => {
    expect(check({ ...right, x: right.x.map((x) => x && x * (1 + 1e-13)) })).toBeUndefined();
    expect(check({ ...right, id: id.map(BigInt) })).toBeUndefined();
    expect(check(reversed)).toBeUndefined();
  });

  it.each([
    ["one value a little off", { x: right.x.with(40_000, right.x[40_000] * 1.0001) }, "x"],
    ["a null as 0", { x: right.x.with(9, 0) }, "x"],
    ["a null as NaN", { x: right.x.with(9, NaN) }, "x"],
    ["two values exchanged", { x: right.x.with(1, right.x[2]).with(2, right.x[1]) }, "x"],
    ["float32 arithmetic", { x: right.x.map((x) => x && Math.fround(x)) }, "x"],
    ["another string", { word: right.word.with(3, "w4") }, "word"],
  ])("finds %s", (_, change, name) => {
    expect(check({ ...right, ...change })).toBe(`It has wrong values in ${name}.`);
  });

  it("finds a wrong order, a lost row and a lost column", () => {
    expect(check(reversed, { keys: ["id"], sortedBy: ["x"] })).toBe(
      "Its rows are in the wrong order.",
    );
    expect(check(reversed, {})).toMatch(/wrong values/);
    expect(check({ ...right, id: id.slice(1) })).toBe("It has 49999 rows, not 50000.");
    expect(check({ id, x: right.x })).toBe("It has the columns id, x, not id, word, x.");
  });
});

describe("a heat", () => {
  const answer = digestOf({ a: [1] }, {});

  /** A lane whose process is a script, which reports the same time for every run. */
  function lane(name, log, milliseconds, overrides = {}) {
    const outcomes = {
      prepare: { reply: null },
      runFirst: { reply: { milliseconds: 2 * milliseconds, peakBytes: 5 } },
      answer: { reply: answer },
      collectGarbage: { reply: null },
      sample: { reply: { milliseconds, runs: 1 } },
      ...overrides,
    };
    const open = () => ({
      start: async () => ({ reply: "1.0" }),
      call: async ({ method }) => (log.push(`${name} ${method}`), outcomes[method]),
      close: () => log.push(`${name} closed`),
    });
    return {
      seat: new Seat({ name, kind: "backend", open }),
      assignment: {},
      expected: Promise.resolve(answer),
    };
  }

  it("checks every answer first, and then takes turns in alternating order", async () => {
    const log = [];
    const results = await runHeat([lane("a", log, 300), lane("b", log, 400)], {
      samples: 3,
      timeoutSeconds: 1,
    });
    expect(log.slice(2).join(", ")).toBe(
      "a runFirst, b runFirst, a answer, b answer, " +
        "a sample, a collectGarbage, b sample, b collectGarbage, " +
        "a sample, b sample, b sample, a sample, a sample, b sample",
    );
    expect(results.map(({ milliseconds }) => [milliseconds.first, milliseconds.median])).toEqual([
      [600, 300],
      [800, 400],
    ]);
  });

  it("warms a new process up for longer, also one that follows a mishap", async () => {
    const warmUps = [];
    let outcome;
    const call = async ({ method, argument }) => {
      if (method !== "sample") return { reply: method === "answer" ? answer : { milliseconds: 1 } };
      if (argument > 25) warmUps.push(argument);
      return outcome;
    };
    const open = () => ({ start: async () => ({ reply: "1.0" }), call, close() {} });
    const seat = new Seat({ name: "a", kind: "backend", open });
    const fine = { reply: { milliseconds: 500, runs: 1 } };
    for (outcome of [fine, fine, { mishap: { status: "timeout", message: "" } }, fine]) {
      const lanes = [{ seat, assignment: {}, expected: Promise.resolve(answer) }];
      await runHeat(lanes, { samples: 1, timeoutSeconds: 1 });
    }
    expect(warmUps).toEqual([1000, 100, 100, 100, 1000, 100]);
  });

  it("gives no time to a wrong answer or a run that was cut off, and goes on with the others", async () => {
    const log = [];
    const lanes = [
      lane("wrong", log, 1, { answer: { reply: digestOf({ a: [2] }, {}) } }),
      lane("slow", log, 1, { sample: { mishap: { status: "timeout", message: "Too slow." } } }),
      lane("fine", log, 1),
    ];
    const [wrong, slow, fine] = await runHeat(lanes, { samples: 3, timeoutSeconds: 1 });
    expect(wrong).toEqual({ status: "wrong", message: "It has wrong values in a." });
    expect(slow).toEqual({ status: "timeout", message: "Too slow." });
    expect(fine.milliseconds.samples).toBe(15);
    expect(log).toContain("slow closed");
    expect(log).not.toContain("wrong sample");
  });

  it("gives the median and the quartiles of the samples", () => {
    expect(timingOf(9, [100, 2, 4, 3])).toEqual({
      first: 9,
      median: 3.5,
      lowerQuartile: 2.75,
      upperQuartile: 28,
      samples: 4,
    });
  });
});
