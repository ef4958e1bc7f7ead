import { reference, strict } from "@isoframe/reference";
import { type Backend, type Level, UnsupportedError } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import {
  after,
  type Check,
  choosing,
  failsToCollect,
  gives,
  holds,
  holdsInOrder,
  meets,
  refusal,
  throws,
  value,
} from "../src/fixed/checks.ts";
import { fixed } from "../src/fixed/fixed-test.ts";
import { fixedTests } from "../src/fixed/index.ts";
import { compile } from "../src/fixed/script/compile.ts";
import type { Observed } from "../src/fixed/script/evaluate.ts";
import { printStatement } from "../src/fixed/script/print.ts";
import { api, awaited, backend, col, js, table, variable } from "../src/fixed/stand-ins.ts";
import { clauses, runCode } from "./specification.ts";

const OPTIONS = { seed: 1, runs: 1 };

function judge(...checks: Check[]) {
  return fixed("a/b/c", "null.propagate", ...checks).run(reference, OPTIONS);
}

/** Runs the printed code as JavaScript, rather than the tree that it was printed from. */
async function runPrinted({ roots }: Check): Promise<Observed> {
  const lines = compile(roots).map(printStatement);
  const progress = { isAtLast: false };
  const code = [
    ...lines.slice(0, -1),
    "progress.isAtLast = true;",
    `return [${lines.at(-1)!.slice(0, -1)}];`,
  ];
  return runCode(code.join("\n"), { backend: reference, progress }).then(
    (result) => ({ value: (result as unknown[])[0] }),
    (error: unknown) => ({ error, early: !progress.isAtLast }),
  );
}

describe.each(fixedTests.map((test) => [test.id, test] as const))("%s", (_, test) => {
  const atLevel = (level: number, seed = 0) => strict(reference, { level: level as Level, seed });

  it("passes at its level whatever order is undefined, and needs that level", async () => {
    const { open } = clauses.find(({ id }) => id === test.clause)!;
    for (const variant of [reference, atLevel(test.level), atLevel(test.level, 7)]) {
      const outcome = await test.run(variant, OPTIONS);
      expect(outcome).toMatchObject({ status: "pass" });
      expect([undefined, ...open]).toContain((outcome as { choice?: string }).choice);
    }
    if (test.level > 0)
      expect((await test.run(atLevel(test.level - 1), OPTIONS)).status).not.toBe("pass");
  });

  it("prints code that runs as it stands", async () => {
    expect(test.checks.length).toBeGreaterThan(0);
    for (const check of test.checks) {
      const observed = await runPrinted(check);
      const isMet = check.expectations(reference).some((one) => one.accepts(observed));
      expect(isMet, compile(check.roots).map(printStatement).join("\n")).toBe(true);
    }
  });
});

describe("a fixed test", () => {
  const frame = table({ a: [1, null], b: ["x", "y"] }, { a: "int32" });

  it("reports the first wrong result as code", async () => {
    expect(
      await judge(gives(1, 1), holdsInOrder(frame.select(col("a").add(1)), { a: [2, 1] })),
    ).toEqual({
      status: "fail",
      failure: {
        cause: expect.objectContaining({ kind: "operation", operations: ["add"] }),
        code: [
          'const df = backend.fromColumns({ a: [1, null], b: ["x", "y"] }, { schema: { a: "int32" } });',
          'const result = await df.select(col("a").add(1)).collect();',
          "result.toColumns();",
        ].join("\n"),
        expected: "{ a: [2, 1] }",
        received: "{ a: [2, null] }",
        rows: 2,
      },
    });
  });

  it.each<[string, Check]>([
    ["NaN for null", gives(NaN, null)],
    ["undefined for null", gives([undefined], [null])],
    ["a number for a bigint", gives(1, 1n)],
    ["another date", gives(new Date(0), new Date(1))],
    ["another typed array", gives(Int8Array.of(1), Uint8Array.of(1))],
    ["columns in another order", holds(frame, { b: ["x", "y"], a: [1, null] })],
    ["values in other rows", holds(frame, { a: [1, null], b: ["y", "x"] })],
    ["a missing row", holds(frame, { a: [1, null, null], b: ["x", "y", "y"] })],
    ["rows in another order", holdsInOrder(frame, { a: [null, 1], b: ["y", "x"] })],
    ["an error for a value", gives(frame.select("c").schema, {})],
    ["a value for an error", throws(frame.select("a"), "ValueError")],
    ["another error", throws(frame.select("c"), "ValueError")],
    ["another message", throws(frame.select("c"), "ColumnNotFoundError", "elsewhere")],
    [
      "an error from an earlier statement",
      failsToCollect(frame.select("c"), "ColumnNotFoundError"),
    ],
    ["an error that waits for collect", throws(frame.cast({ b: "int8" }), "ValueError")],
  ])("fails on %s", async (_, check) => {
    expect((await judge(check)).status).toBe("fail");
  });

  it("accepts any order of rows, and either zero", async () => {
    expect(await judge(holds(frame, { a: [null, 1], b: ["y", "x"] }), gives([-0], [0]))).toEqual({
      status: "pass",
    });
  });

  it("names the outcome of an open clause", async () => {
    const check = meets(
      api.col(1 as never),
      choosing("kept", value(1)),
      choosing("refused", refusal("ValueError")),
    );
    expect(await judge(check)).toEqual({ status: "pass", choice: "refused" });
  });

  it("is unsupported only if nothing was wrong", async () => {
    const refusing: Backend = {
      ...reference,
      fromColumns() {
        throw new UnsupportedError("no tables.");
      },
    };
    const run = (other: Check) =>
      fixed("a/b/c", "null.propagate", holds(frame, {}), other).run(refusing, OPTIONS);
    expect(await run(gives(1, 1))).toEqual({ status: "unsupported", reason: "no tables." });
    expect((await run(gives(1, 2))).status).toBe("fail");
  });

  it("leaves no observer behind when it fails", async () => {
    let observers = 0;
    const counting: Backend = {
      ...reference,
      observe() {
        observers++;
        return () => void observers--;
      },
    };
    const check = after([backend.observe(() => null)], holds(frame.select("c"), {}));
    expect((await fixed("a/b/c", "lazy.observe", check).run(counting, OPTIONS)).status).toBe(
      "fail",
    );
    expect(observers).toBe(0);
  });

  it("starts each run from fresh inputs", async () => {
    const values = variable("values", [1]);
    const check = after([values.push(2)], gives(values, [1, 2]));
    expect(await judge(check, check)).toEqual({ status: "pass" });
  });

  it("keeps what depends on a parameter inside its callback", () => {
    const doubled = js.Array.from([1], (item) => {
      const pair = [item];
      return { pair, again: pair, rows: awaited(frame.collect()).shape[0] };
    });
    expect(fixed("a/b/c", "null.propagate", gives(doubled, [])).example().split("\n").at(-1)).toBe(
      "Array.from([1], (x) => ({ pair: [x], again: [x], rows: result.shape[0] }));",
    );
  });
});
