import { list, struct } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import { differenceBetween } from "../src/oracle/compare.ts";

describe("nested rows that may come in any order", () => {
  const dtype = list(struct({ x: "float64", items: "string" }));
  const cellOf = (x, text = "a") => ({
    items: [{ fields: new Map(Object.entries({ x, items: text })) }],
  });

  function differ(cells, values) {
    const rows = { runs: cells.map(() => 0), hasOrder: false };
    const frame = { columns: [{ name: "a", dtype, cells }], rows };
    return differenceBetween(frame, [{ name: "a", dtype, values }])?.kind;
  }

  it("are paired whatever the order of their fields and the sign of a zero", () => {
    const cells = [cellOf(0), null, { items: [] }, cellOf(NaN)];
    const values = [[{ x: NaN, items: "a" }], [{ items: "a", x: -0 }], null, []];
    expect(differ(cells, values)).toBeUndefined();
    expect(differ(cells, values.with(3, null))).toBe("values");
    expect(differ(cells, values.with(0, [{ x: NaN, items: "b" }]))).toBe("values");
    expect(differ(cells, values.with(0, values[1]))).toBe("values");
  });

  it("are paired where some value within has a tolerance", () => {
    const cells = [cellOf({ low: 0, high: 2 }), cellOf(1)];
    const rowsOf = (...xs) => xs.map((x) => [{ x, items: "a" }]);
    expect(differ(cells, rowsOf(1, 2))).toBeUndefined();
    expect(differ(cells, rowsOf(2, 2))).toBe("values");
  });

  it("are not each compared with all the others", () => {
    const xs = Array.from({ length: 1000 }, (_, x) => x);
    let reads = 0;
    const values = xs.toReversed().map((x) => [
      {
        items: "a",
        get x() {
          reads++;
          return x;
        },
      },
    ]);
    const cells = xs.map((x) => cellOf(x));
    expect(differ(cells, values)).toBeUndefined();
    expect(reads).toBeLessThan(5 * xs.length);
  });
});
