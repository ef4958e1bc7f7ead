import { describe, expect, it } from "vitest";
import { confirmBugs } from "../src/alone/bugs.ts";
import { libraryNamed } from "../src/alone/index.ts";
import { runAlone } from "../src/alone/run-test.ts";
import { backendTestsById } from "../src/runner/catalogue.ts";

const library = await libraryNamed("danfo");
const alone = (id: string) => runAlone(library, backendTestsById.get(id), { seed: 1, runs: 1 });

describe("Danfo.js alone", () => {
  it.each([
    ["joins/inner/plain", "dfd.merge"],
    ["joins/left/plain", "dfd.merge"],
    ["joins/outer/plain", "dfd.merge"],
    ["reductions/sum/grouped", "Groupby.sum"],
    ["strings/slice/plain", "Series.str.slice"],
    ["values/round-trip/empty", "dfd.DataFrame"],
  ])("agrees in %s by %s", async (id, call) => {
    expect(await alone(id)).toMatchObject({
      status: "pass",
      calls: expect.arrayContaining([call]),
    });
  });

  it.each([
    ["math/ceil/plain", "Danfo.js has no ceil of its own."],
    ["keys/join/nan-matches-nan", "The library takes NaN for a missing value."],
    ["reductions/null-count/empty", "Danfo.js has no count of missing values."],
  ])("is absent in %s", async (id, reason) => {
    expect(await alone(id)).toEqual({ status: "unsupported", reason });
  });

  it("is given null for a missing number, and differs where it gives a value for that", async () => {
    const { failure } = await alone("nulls/add/null-is-not-zero");
    expect(failure).toMatchObject({ expected: "a: [null]", received: "a: [1]" });
    expect(failure.script).toContain("new dfd.DataFrame({ a: [null] }");
  });

  it("names no call that comes after the one that throws", async () => {
    const { failure, calls } = await alone("groups/group-by/strings");
    expect(failure.scriptOutput).toContain("TypeError");
    expect(failure.script).toContain(".sum()");
    expect(calls).toEqual(["DataFrame.groupby"]);
  });

  it("names the mean of a frame, which agrees, beside that of groups, which differs", async () => {
    const { status, calls } = await alone("frames/reductions/mean");
    expect(status).toBe("fail");
    expect(calls).toEqual(expect.arrayContaining(["DataFrame.mean", "Groupby.mean"]));
  });

  it("has each of its known bugs", async () => {
    const bugs = await confirmBugs(library);
    expect(bugs.length).toBeGreaterThan(0);
    expect(bugs.filter(({ confirmed }) => !confirmed)).toEqual([]);
  });
});
