/** The shape of a test that follows the advice of an error. */
import { Column, DataFrame, Scalar } from "@isoframe/standard";
import { expect } from "vitest";

type Program = () => unknown;

/** A program that fails, words of its advice, and each program that follows it with its result. */
export type Advice = readonly [
  failing: Program,
  words: string,
  ...followed: (readonly [program: Program, expected: unknown])[],
];

/** What a program gives, computed and as plain values. */
async function outcomeOf(program: Program): Promise<unknown> {
  const result = await program();
  if (result instanceof DataFrame) return (await result.collect()).toColumns();
  if (result instanceof Column) return (await result.collect()).toValues();
  return result instanceof Scalar ? result.value() : result;
}

export async function follow([failing, words, ...followed]: Advice): Promise<void> {
  const message = await outcomeOf(failing).then(
    () => "no error",
    (error: Error) => error.message,
  );
  expect(message.slice(message.indexOf("\n") + 1), message).toContain(words);
  for (const [program, expected] of followed) expect(await outcomeOf(program)).toEqual(expected);
}

/** Each case under the words of its advice, for `it.each`. */
export function titled(cases: readonly Advice[]): [string, Advice][] {
  return cases.map((advice) => [advice[1], advice]);
}
