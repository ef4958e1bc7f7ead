/** The suite's small tables, on the kernels that the reference otherwise keeps for large ones. */
import { runSuite } from "@isoframe/conformance";
import { expect, it, vi } from "vitest";
import { reference } from "../src/index.ts";
import { chooser, SUITABLE_TESTS } from "./other-choices.ts";

vi.mock("../src/choices.ts", () => import("./other-choices.ts"));

/** Gives the questions that the kernels have asked. */
async function passSuite(answer) {
  const asked = new Set();
  chooser.answer = (question) => asked.add(question) && answer();
  const [{ results }] = (await runSuite(reference, { grep: SUITABLE_TESTS })).runs;
  expect(results.length).toBeGreaterThan(1500);
  expect(results.filter(({ status }) => status !== "pass")).toEqual([]);
  return asked;
}

it.each([true, false])("passes the suite if every choice is %s", async (answer) => {
  expect((await passSuite(() => answer)).size).toBeGreaterThan(0);
});

it("passes the suite if each choice is made at random, and makes them all", async () => {
  let state = 1;
  const asked = await passSuite(() => (state = (Math.imul(state, 1664525) + 1013904223) | 0) < 0);
  const choices = Object.values(await vi.importActual("../src/choices.ts"));
  expect(asked.size).toBe(choices.filter((choice) => typeof choice === "function").length);
});
