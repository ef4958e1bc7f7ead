import { col, datetime, list, struct, UnsupportedError } from "@isoframe/standard";
import { DataFrame } from "danfojs";
import { expect, it } from "vitest";
import { danfo } from "../src/index.ts";

const exact = async (frame) => (await frame.collect()).toColumns({ exact: true });

it("takes arrays and objects as lists and structs, and copies them", async () => {
  const items = [{ price: 2 }, { price: 3 }];
  const frame = danfo.fromNative(new DataFrame({ id: [1, 2, 3], items: [items, NaN, []] }));
  items.pop();
  expect(frame.schema.items).toEqual(list(struct({ price: "float64" })));
  expect(await exact(frame.select(col("items").field("price").list.sum()))).toEqual({
    items: [5, null, 0],
  });
});

it("takes a declared dtype, also with no value to show it", async () => {
  const schema = { l: list("int8"), none: list("string") };
  const frame = danfo.fromNative(new DataFrame({ l: [[1]], none: [null] }), { schema });
  expect(frame.schema).toEqual(schema);
  expect(await exact(frame)).toEqual({ l: [[1]], none: [null] });
});

it("gives plain values that come back in their dtype, or refuses", async () => {
  const schema = { l: list(struct({ n: "int64", at: datetime("ns") })) };
  const l = [[{ n: 1n, at: 5_000_000n }], [{ n: 2n, at: 1n }]];
  const frame = danfo.fromColumns({ l }, { schema });
  await expect(frame.toNative()).rejects.toThrow(UnsupportedError);
  const native = await frame.head(1).toNative();
  expect(native.values).toEqual([[[{ n: 1, at: new Date(5) }]]]);
  expect(await exact(danfo.fromNative(native))).toEqual({ l: l.slice(0, 1) });
});
