import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { planSchema, SCHEMA_FILE } from "../../scripts/plan-schema.ts";

it("the JSON Schema is the one that `npm run docs` writes from the definitions", async () => {
  expect(readFileSync(SCHEMA_FILE, "utf8")).toBe(await planSchema());
});
