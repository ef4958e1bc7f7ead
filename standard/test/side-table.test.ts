import { describe, expect, it } from "vitest";
import { asCarrier, SideTable } from "../src/basics/side-table.ts";

describe.each([
  ["an ordinary object", (key) => key],
  ["a carrier", asCarrier],
])("under %s", (_, prepare) => {
  it("each table keeps its own value, even once the key is frozen", () => {
    const [first, second] = [new SideTable(), new SideTable()];
    const [key, other] = [Object.freeze(prepare({})), prepare({})];
    first.set(key, 1);
    expect([first.has(key), second.has(key), first.has(other)]).toEqual([true, false, false]);
    second.set(key, 2);
    first.set(key, 3);
    expect([first.get(key), second.get(key)]).toEqual([3, 2]);
  });

  it("the value does not show on the key, or pass to a copy or an heir", () => {
    const [table, key] = [new SideTable(), prepare({ own: 1 })];
    table.set(key, 1);
    expect(Reflect.ownKeys(key)).toEqual(["own"]);
    expect(Object.getPrototypeOf(key)).toBe(Object.prototype);
    expect([table.has({ ...key }), table.has(Object.create(key))]).toEqual([false, false]);
  });
});
