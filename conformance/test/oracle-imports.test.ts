import { ESLint } from "eslint";
import { expect, it } from "vitest";

const eslint = new ESLint();

it.each([
  ['import { isDtype } from "@isoframe/standard"; isDtype("int8");', true],
  ['export { MATH } from "@isoframe/standard/plan/definitions/math";', true],
  ['await import("@isoframe/standard");', true],
  ['import type { Dtype } from "@isoframe/standard"; export type Kept = Dtype;', false],
])("the linter lets the oracle import only types from standard: %s", async (code, isRefused) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: "conformance/src/oracle/new.ts" });
  expect(messages.some(({ message }) => message.includes("only types"))).toBe(isRefused);
});
