import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { reference, strict } from "@isoframe/reference";
import { type Backend, UnsupportedError } from "@isoframe/standard";
import { runtimeOf } from "@isoframe/standard/api/recipes/internal";
import { backendWith } from "@isoframe/standard/backend/define-backend";
import { describe, expect, it } from "vitest";
import { isNode, partsOf, rowCount } from "../src/case/case.ts";
import { runCase } from "../src/case/run.ts";
import { generatedTests } from "../src/generated/index.ts";
import { expectationOf } from "../src/oracle/evaluate.ts";
import { groupMethods } from "../src/oracle/frames/frames.ts";
import { FORMS, FRAME_METHODS, METHODS } from "../src/oracle/rules.ts";

const RUN = { seed: 7, runs: 2 };
const SLOW = { timeout: 600_000 };
const byId = (id: string) => generatedTests.find((test) => test.id === id)!;

/** The reference, except that it sees each table's values through `alter`. */
function altering(alter: (values: unknown[]) => unknown[]): Backend {
  const fromColumns = (columns: Record<string, unknown[]>, options: object) => {
    const entries = Object.entries(columns).map(([name, values]) => [name, alter(values)]);
    return reference.fromColumns(Object.fromEntries(entries), options);
  };
  return { ...reference, fromColumns } as Backend;
}

const nullAsOne = altering((values) => values.map((value) => value ?? 1));

describe("the generated tests", () => {
  it("have distinct ids of three parts", () => {
    const ids = generatedTests.map(({ id }) => id);
    expect(
      ids.filter((id, at) => !/^[a-z\d-]+(\/[a-z\d-]+){2}$/.test(id) || ids.indexOf(id) < at),
    ).toEqual([]);
  });

  it("have only edge cases that the oracle settles, and use every rule of the oracle", SLOW, () => {
    const unused = new Set([FORMS, METHODS, FRAME_METHODS, groupMethods].flatMap(Object.keys));
    const idle = generatedTests.filter((test) => {
      const cases = [...test.cases({ seed: 1, runs: 0 })];
      for (const part of cases.flatMap(({ program }) => [...partsOf(program)])) {
        if (isNode(part) && part.kind === "call") unused.delete(part.name);
      }
      const isEmpty = cases.every(({ tables }) => tables.every((table) => rowCount(table) === 0));
      return (
        isEmpty || cases.some((one) => !expectationOf(one, { hasSourceOrder: test.level > 0 }))
      );
    });
    expect(idle.map(({ id }) => id)).toEqual([]);
    expect([...unused]).toEqual([]);
  });

  it(
    "pass at the level that they declare, with rows shuffled where they may be",
    SLOW,
    async () => {
      const backends = [strict(reference, { level: 0 }), strict(reference, { level: 1 })];
      const wrong = [];
      for (const test of generatedTests) {
        const outcome = await test.run(backends[test.level]!, { ...RUN, runs: 1 });
        if (outcome.status !== "pass") wrong.push({ id: test.id, outcome });
      }
      expect(wrong).toEqual([]);
    },
  );

  it("give the same results with and without the optimizer", SLOW, async () => {
    const { settings } = runtimeOf(reference)!;
    const unoptimized = backendWith({ ...settings, prepare: (roots) => [...roots] }, () => ({}));
    for (const test of generatedTests.filter(({ id }) => id.startsWith("programs/"))) {
      expect(await test.run(unoptimized, RUN), test.id).toEqual({ status: "pass" });
      expect(await test.run(reference, RUN), test.id).toEqual({ status: "pass" });
    }
    for (const subject of byId("programs/chains/projections").cases(RUN)) {
      expect(await runCase(unoptimized, subject)).toEqual(await runCase(reference, subject));
    }
  });

  it("give the same results whatever the machine's time zone", SLOW, async () => {
    const script = fileURLToPath(new URL("fixtures/time-results.ts", import.meta.url));
    const reports = [];
    for (const TZ of ["UTC", "America/St_Johns", "Pacific/Kiritimati"]) {
      const env = { ...process.env, TZ };
      const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", script], {
        env,
      });
      reports.push(JSON.parse(stdout));
    }
    expect(reports.map(({ offset }) => offset)).toEqual([0, 210, -840]);
    expect(reports.map(({ failed }) => failed)).toEqual([[], [], []]);
    expect(new Set(reports.map(({ digest }) => digest)).size).toBe(1);
  });
});

describe("an outcome", () => {
  it("holds a failure that is shrunk to what matters, and can be replayed", async () => {
    const test = byId("arithmetic/add/nulls");
    const outcome = await test.run(nullAsOne, RUN);
    if (outcome.status !== "fail") throw new Error("the fault went unnoticed");
    expect(outcome.failure).toMatchObject({ rows: 1, expected: "b: [null]", received: "b: [1]" });
    expect(outcome.failure.code).toContain("await df.collect();");
    const replay = JSON.parse(JSON.stringify(outcome.failure.counterexample));
    expect(await byId("arithmetic/add/plain-integers").run(nullAsOne, RUN)).toEqual({
      status: "pass",
    });
    expect(await byId("arithmetic/add/plain-integers").run(nullAsOne, { ...RUN, replay })).toEqual(
      outcome,
    );
  });

  it("holds a fault that needs more than 4,096 rows, as short code", SLOW, async () => {
    const outcome = await byId("scale/reductions/len").run(
      altering((values) => values.slice(0, 4096)),
      RUN,
    );
    expect(outcome).toMatchObject({
      failure: { rows: 4097, code: expect.stringContaining("length: 4097") },
    });
  });

  it("is unsupported only if no case was wrong", async () => {
    const refusing = (backend: Backend): Backend => ({
      ...backend,
      fromColumns(columns, options) {
        if (options!.schema!.a === "int32") throw new UnsupportedError("no integers");
        return backend.fromColumns(columns, options);
      },
    });
    const test = byId("arithmetic/add/nulls");
    expect((await test.run(refusing(reference), RUN)).status).toBe("unsupported");
    expect((await test.run(refusing(nullAsOne), RUN)).status).toBe("fail");
  });

  it("names the choice taken for an open clause", async () => {
    expect(await byId("sort/frame/nan").run(reference, RUN)).toEqual({
      status: "pass",
      choice: "NaN greatest",
    });
  });
});
