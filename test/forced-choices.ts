/** Runs the suite on an adapter whose `choices.ts` gives the answers that a test dictates. */
import { runSuite } from "@isoframe/conformance";
import { allIds } from "@isoframe/conformance/runner/catalogue";
import type { Backend } from "@isoframe/standard";
import { expect, it } from "vitest";

const IS_EXHAUSTIVE = Boolean(process.env["ISOFRAME_ALL_CHOICES"]);
const STRIDE = 23;
const RUNS = 5;
/** Long tables and deep plans would take long in pieces of two. */
const UNSUITABLE = /(^|\/)(scale|limits)\//;

const asked = new Set<string>();
let answer = true;

/** What each stand-in gives, from the answer and from the real choice. */
export type StandIns = Record<string, (yes: boolean, real: () => unknown, ...args) => unknown>;

export const either = (yes: boolean): boolean => yes;

/** For a method that is not right, or not possible, beyond the limit that the real choice knows. */
export const withinItsLimit = (yes: boolean, real: () => unknown): unknown => yes && real();

export function forced(choices: Record<string, (...args) => unknown>, standIns: StandIns): object {
  expect(Object.keys(standIns).sort()).toEqual(Object.keys(choices).sort());
  const entries = Object.entries(standIns).map(([name, standIn]) => [
    name,
    (...args) => {
      asked.add(name);
      return standIn(answer, () => choices[name]!(...args), ...args);
    },
  ]);
  return Object.fromEntries(entries);
}

/** `reaching` picks the tests that come upon the choices. A fixed spread of the others is added. */
export function testChoices(backend: Backend, choices: object, reaching: RegExp): void {
  const ids = [...allIds].filter(
    (id, at) => !UNSUITABLE.test(id) && (IS_EXHAUSTIVE || at % STRIDE === 0 || reaching.test(id)),
  );
  const options = { grep: `^(${ids.join("|")})$`, runs: IS_EXHAUSTIVE ? undefined : RUNS };

  it.each([true, false])(
    "passes the suite if every choice is %s",
    IS_EXHAUSTIVE ? { timeout: 0 } : {},
    async (given) => {
      answer = given;
      asked.clear();
      const { results } = (await runSuite(backend, options)).runs[0]!;
      expect(results.filter(({ status }) => status !== "pass")).toEqual([]);
      expect([...asked].sort()).toEqual(Object.keys(choices).sort());
    },
  );
}
