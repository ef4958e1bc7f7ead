import { reference } from "@isoframe/reference";
import { isArrowTable, isFlechetteTable } from "@isoframe/standard/interchange/arrow/shapes";
import * as f from "@uwdata/flechette";
import * as current from "apache-arrow";
import { describe, expect, it } from "vitest";
import { backendFor } from "../src/for-table.ts";
import { arrow } from "../src/index.ts";
import { keys, older } from "./keyed-tables.ts";

describe("recognition", () => {
  const ofArrow = current.tableFromArrays({ a: keys(1) });
  const ofFlechette = f.tableFromArrays({ a: keys(1) });

  it("tells the libraries apart, with or without rows and columns", () => {
    const arrows = [
      ofArrow,
      ofArrow.batches[0],
      new current.Table(),
      older.tableFromArrays({ a: [1] }),
    ];
    const flechettes = [ofFlechette, f.tableFromArrays({}), f.tableFromArrays({ a: [] })];
    for (const table of [...arrows, ...flechettes]) {
      expect(isArrowTable(table)).toBe(arrows.includes(table));
      expect(isFlechetteTable(table)).toBe(flechettes.includes(table));
      expect(backendFor(table)).toBe(arrow);
    }
  });

  it("refuses by name what only resembles them", async () => {
    class Result {
      schema = ofFlechette.schema;
      numRows = 1;
      getChildAt = (at) => ofFlechette.getChildAt(at);
    }
    expect(() => arrow.fromNative(new Result())).toThrow(
      /this Result .* neither Arrow JS nor Flechette/,
    );
    await expect(reference.from(new Result())).rejects.toThrow(/this Result/);
  });
});
