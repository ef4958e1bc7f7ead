import { arquero } from "@isoframe/arquero";
import { reference, strict } from "@isoframe/reference";
import { col, len } from "@isoframe/standard";
import { expect, it } from "vitest";
import { assertPortable } from "../../src/index.ts";

const schema = { x: "float64", g: "string" } as const;
const options = { backends: [reference, arquero], schema, runs: 30 };

it("accepts a function that gives frames, scalars and plain data alike on each backend", async () => {
  const summarise = async (df) => ({
    groups: df.groupBy("g").aggregate(col("x").mean(), len()),
    greatest: df.col("x").max(),
    names: (await df.collect()).columnNames,
  });
  await expect(assertPortable(summarise, { ...options, hard: false })).resolves.toBeUndefined();
});

it("shows the smallest frame on which two backends differ", async () => {
  const backends = [reference, arquero.withoutCorrections()];
  await expect(
    assertPortable((df) => df.select(col("x").add(1)), { ...options, backends }),
  ).rejects.toThrow(
    /reference and arquero give different results.*\n.*\{ x: \[null\], g: \[[^,]*\] \}.*\n.*: \[null\]\n.*: \[1\]/,
  );
});

it("compares the order of rows only when asked to", async () => {
  const shuffling = { ...options, backends: [reference, strict(reference, { level: 0 })] };
  await assertPortable((df) => df, shuffling);
  await expect(assertPortable((df) => df, { ...shuffling, ordered: true })).rejects.toThrow(
    "different results",
  );
});

it("allows floats the tolerance and no more, and integers none", async () => {
  const differing = (value: unknown, other: unknown, dtype) => (df) =>
    df.backend.fromColumns(
      { a: [df.backend === reference ? value : other] },
      { schema: { a: dtype } },
    );
  await assertPortable(differing(1, 1 + 1e-12, "float64"), options);
  await expect(assertPortable(differing(1, 1 + 1e-6, "float64"), options)).rejects.toThrow(
    "different",
  );
  await expect(assertPortable(differing(NaN, null, "float64"), options)).rejects.toThrow(
    "different",
  );
  await expect(
    assertPortable(differing(2 ** 31 - 1, 2 ** 31 - 2, "int32"), options),
  ).rejects.toThrow("different");
});

it("does not pass when there was nothing to compare", async () => {
  await expect(assertPortable((df) => df.select("y" as never), options)).rejects.toThrow(
    /Nothing was compared.*ColumnNotFoundError/,
  );
  await expect(assertPortable(() => {}, options)).rejects.toThrow("returned nothing");
  await expect(assertPortable((df) => df, { ...options, backends: [reference] })).rejects.toThrow(
    "at least two",
  );
});
