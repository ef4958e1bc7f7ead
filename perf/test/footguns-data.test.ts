import { arquero } from "@isoframe/arquero";
import { duckdb } from "@isoframe/duckdb";
import { polars } from "@isoframe/polars";
import { reference } from "@isoframe/reference";
import { col, collectAll, concat } from "@isoframe/standard";
import { afterAll, describe, expect, it } from "vitest";
import { watch } from "../src/footguns/index.ts";
import { expectMended, expectSilent, MEASURES, rowsOf, salesOn } from "./footguns-fixtures.ts";

const db = await duckdb();
afterAll(() => db.close());

describe.each([reference, db, polars])("on $name", (backend) => {
  const sales = () => salesOn(backend, 24);

  describe("early-collect", () => {
    it.each([
      ["filter", (frame) => rowsOf(frame.filter(col("id").lt(3)))],
      ["aggregation", (frame) => rowsOf(frame.groupBy("shop").sum().sort("shop"))],
      ["reduction", (frame) => frame.col("a").sum().value()],
      ["head", (frame) => rowsOf(frame.sort("d").head(2))],
    ])("flags collect() before a %s", (_, finish) =>
      expectMended(
        "early-collect",
        async () => finish(await sales().collect()), // flagged
        () => finish(sales()),
      ),
    );

    it("passes over rows that are also read, mostly kept, or shared by results", () =>
      expectSilent(async () => {
        const read = await sales().collect();
        await rowsOf(read.head(read.toRows().map((row) => ({ ...row })).length / 12));
        await rowsOf((await sales().collect()).filter(col("id").gt(3)));
        const shared = await sales().select("a").sort("a").collect();
        return [await rowsOf(shared.head(1)), await rowsOf(shared.tail(1))];
      }));
  });

  describe("unused-columns", () => {
    it.each([
      ["col()", (frame) => frame.col("a").toValues()],
      ["toColumns()", (frame) => frame.toColumns().a],
      ["toRows()", (frame) => frame.toRows().map((row) => row.a)],
      ["a later execution", (frame) => rowsOf(frame.select(col("a").neg()))],
    ])("flags one column read through %s", async (_, read) => {
      const finding = await expectMended(
        "unused-columns",
        async () => read(await sales().collect()), // flagged
        async () => read(await sales().select("a").collect()),
      );
      expect(finding.rewrite).toContain('select("a")');
    });

    it("passes over frames and rows that are returned or written out", () =>
      expectSilent(async () => {
        const [frame, rows, written] = await collectAll([sales(), sales(), sales()]);
        const [kept, out] = [rows.toRows(), written.toRows()];
        const seen = [frame.col("a").toValues(), kept[0].a, out[0].a];
        return { seen, frame, kept, text: JSON.stringify(out) };
      }));
  });

  describe("cross-frame-alignment", () => {
    const rule = "cross-frame-alignment";
    const two = (frame = sales()) => collectAll([frame.select("a"), frame.select("b")]);

    it("flags arithmetic, at the line that combines them", () =>
      expectMended(
        rule,
        async () => {
          const [left, right] = await two();
          const both = left.col("a").add(right.col("b")); // flagged
          return rowsOf(left.select({ sum: both.mul(2) }));
        },
        () => rowsOf(sales().select({ sum: col("a").add(col("b")).mul(2) })),
      ));

    it("flags assign, once", async () => {
      const finding = await expectMended(
        rule,
        async () => {
          const [left, right] = await two();
          return rowsOf(left.assign(right.col("b"))); // flagged
        },
        () => rowsOf(sales().select("a", "b")),
      );
      expect(finding).toMatchObject({ count: 1, rows: 48 });
    });

    it("flags a collected column as a mask", () =>
      expectMended(
        rule,
        async () => {
          const frame = sales();
          const [all, mask] = await collectAll([frame, frame.col("a").gt(3)]);
          return rowsOf(all.filter(mask)); // flagged
        },
        () => rowsOf(sales().filter(col("a").gt(3))),
      ));

    it("passes over given values, and a scalar of another frame", () =>
      expectSilent(async () => {
        const given = backend.columnFrom(new Float64Array(24), { name: "given" });
        const frame = (await sales().collect()).assign(given);
        return rowsOf(frame.assign(col("a").sub(sales().col("a").mean())));
      }));
  });

  describe("undefined-order", () => {
    const rule = "undefined-order";
    const totals = () => sales().groupBy("shop").aggregate(col("a").sum());
    const joined = () => sales().join(sales().select("id", { e: col("a") }), { on: "id" });

    it.each([
      ["head", totals, (frame) => frame.head(2).col("a").len()], // flagged
      ["a cumulative", totals, (frame) => frame.col("a").cumulativeSum().max()], // flagged
      ["shift", joined, (frame) => frame.select(col("e").shift()).col("e").count()], // flagged
      ["tail of a concat", () => concat([totals()]), (frame) => frame.tail(1).col("a").len()], // flagged
    ])("flags %s", (_, input, finish) =>
      expectMended(
        rule,
        () => finish(input()).value(),
        () => finish(input().sort("a")).value(),
      ),
    );

    it("is not mended by collecting", () =>
      expectMended(
        rule,
        async () => (await rowsOf((await totals().collect()).head(2))).length, // flagged
        async () => (await rowsOf(totals().sort("shop").head(2))).length,
      ));

    it("passes over source order, an orderBy, and a single row", () =>
      expectSilent(() =>
        collectAll([
          sales().head(3),
          joined().select(col("e").cumulativeSum().over("shop", { orderBy: "id" })),
          joined().filter(col("id").eq(3)).head(1),
        ]),
      ));
  });

  describe("join-explosion", () => {
    it.each(["inner", "left", "outer"])("flags a many-to-many %s join", async (how) => {
      const best = (offers) => {
        const pairs = sales().join(offers, { how, on: "shop" }); // flagged
        return rowsOf(pairs.groupBy("id").aggregate(col("offer").max()).sort("id"));
      };
      const offers = sales().select("shop", { offer: col("b") });
      const finding = await expectMended(
        "join-explosion",
        () => best(offers),
        () => best(offers.groupBy("shop").max()),
      );
      expect(finding.rows).toBe(144);
    });

    it("tells the join that explodes from those around it", async () => {
      const program = (thin) => () => {
        const named = sales().join(sales().select("id", { e: col("a") }), { on: "id" });
        const pairs = named.join(thin(sales().select("shop")), { on: "shop" }); // flagged
        const checked = pairs.join(sales().select("id", { f: col("b") }), { on: "id" });
        return checked.col("f").max().value();
      };
      await expectMended(
        "join-explosion",
        program((frame) => frame),
        program((frame) => frame.unique()),
      );
    });

    it("counts rows without showing observers an execution", async () => {
      const run = () => sales().join(sales().select("shop"), { on: "shop" }).col("a").sum().value();
      const seen = [];
      const stop = backend.observe((execution) => seen.push(execution));
      const [plain, watched] = [await run(), await watch(run)];
      stop();
      expect(watched).toMatchObject({ result: plain, findings: [{ rule: "join-explosion" }] });
      expect(seen).toEqual([seen[0], seen[0]]);
    });
  });
});

describe("emulated-step", () => {
  const rest = col("b").mod(2);
  const native = col("b").sub(col("b").div(2).floor().mul(2));

  it.each([
    ["select", (frame, value) => frame.select({ value })], // flagged
    ["filter", (frame, value) => frame.filter(value.gt(1))], // flagged
    ["aggregate", (frame, value) => frame.groupBy("shop").aggregate(value.sum())], // flagged
  ])("flags the %s that holds the operation", async (_, step) => {
    const program = (value) => () => {
      const before = salesOn(polars).assign(col("b").add(1)).filter(col("id").ge(0));
      return rowsOf(step(before, value).sort());
    };
    const finding = await expectMended("emulated-step", program(rest), program(native), {});
    expect(finding).toMatchObject({ rows: 120, message: expect.stringContaining("leaves polars") });
  });

  it("passes over a few rows", async () => {
    const { findings } = await watch(() => rowsOf(salesOn(polars).head(10).select(rest)));
    expect(findings).toEqual([]);
  });
});

describe("repeated-conversion", () => {
  const rule = "repeated-conversion";

  it.each([
    ["a lazy frame", (frame) => arquero.from(frame)], // flagged
    ["a frame collected anew", async (frame) => arquero.from(await frame.collect())], // flagged
    ["rows", async (frame) => arquero.fromRows(await rowsOf(frame))], // flagged
  ])("flags %s", async (_, convert) => {
    const frame = salesOn(reference, 24);
    const finding = await expectMended(
      rule,
      async () => {
        const sums = [];
        for (const name of MEASURES)
          sums.push(await (await convert(frame)).col(name).sum().value());
        return sums;
      },
      async () => {
        const moved = await convert(frame);
        return collectAll(MEASURES.map((name) => moved.col(name).sum()));
      },
    );
    expect(finding).toMatchObject({ count: 3, rows: 72 });
  });

  it("flags rows that go back and forth", () =>
    expectMended(
      rule,
      async () => {
        const there = await arquero.from(salesOn(reference));
        const back = await reference.from(there.assign(col("a").add(1)));
        return rowsOf(await arquero.from(back.assign(col("b").neg()))); // flagged
      },
      async () =>
        rowsOf((await arquero.from(salesOn(reference))).assign(col("a").add(1), col("b").neg())),
    ));

  it("flags toNative() of one frame in a loop", async () => {
    const frame = salesOn(db);
    await expectMended(
      rule,
      () => Promise.all(MEASURES.map(async () => (await frame.toNative()).numRows)), // flagged
      () => frame.toNative().then((table) => MEASURES.map(() => table.numRows)),
    );
  });

  it("passes over one round trip for each file, and one move to each library", () =>
    expectSilent(async () => {
      for (let file = 0; file < 4; file++)
        await reference.from(await arquero.from(salesOn(reference)));
      const frame = await salesOn(reference).collect();
      for (const target of [arquero, polars, db]) await target.from(frame);
    }));
});
