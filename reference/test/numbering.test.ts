import { expect, it } from "vitest";
import { Numbering } from "../src/keys/numbering.ts";

it("numbers more keys than one map holds", () => {
  const numbering = new Numbering(2);
  const keys = ["a", "b", "a", null, "c", "b", "d", null, "a", "d"];
  expect(keys.map((key) => numbering.add(key))).toEqual([0, 1, 0, 2, 3, 1, 4, 2, 0, 4]);
  expect(numbering.keys).toEqual(["a", "b", null, "c", "d"]);
  expect(["a", "c", "d", "e"].map((key) => numbering.find(key))).toEqual([0, 3, 4, -1]);
});
