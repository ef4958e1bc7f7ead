import { duckdb } from "@isoframe/duckdb";
import { reference } from "@isoframe/reference";
import { col, collectAll, len } from "@isoframe/standard";
import { afterAll, describe, expect, it } from "vitest";
import { expectMended, expectSilent, MEASURES, rowsOf, salesOn } from "./footguns-fixtures.ts";

const db = await duckdb();
afterAll(() => db.close());

describe.each([reference, db])("on $name", (backend) => {
  const sales = () => salesOn(backend, 24);

  describe("repeated-execution", () => {
    const rule = "repeated-execution";

    it("flags an aggregation under two results", async () => {
      const program = (keep) => async () => {
        const totals = keep(sales().groupBy("shop").aggregate(col("a").sum()));
        const most = await totals.col("a").max().value();
        return [most, await totals.col("a").min().value()]; // flagged
      };
      const finding = await expectMended(
        rule,
        program((frame) => frame),
        program((frame) => frame.persist()),
      );
      expect(finding).toMatchObject({
        count: 1,
        rows: 24,
        rewrite: expect.stringContaining("persist()"),
      });
    });

    it("flags a join that a function builds afresh, in executions that overlap", async () => {
      const [left, right] = [sales(), sales().select("id", { e: col("a") })];
      const sumOf = (name) => left.join(right, { on: "id" }).col(name).sum();
      await expectMended(
        rule,
        () => Promise.all([sumOf("a").value(), sumOf("e").value()]), // flagged
        () => collectAll([sumOf("a"), sumOf("e")]),
      );
    });

    it("flags a chain of cheap steps", async () => {
      const clean = sales()
        .filter(col("a").gt(2))
        .assign({ e: col("a").mul(col("b")) });
      const [sum, max] = [clean.col("e").sum(), clean.col("e").max()];
      await expectMended(
        rule,
        async () => [await sum.value(), await max.value()], // flagged
        () => collectAll([sum, max]),
      );
    });

    it("passes over a persisted frame that concurrent executions share", () =>
      expectSilent(() => {
        const sorted = sales().sort("a").persist();
        return Promise.all([sorted.head(2).collect(), sorted.tail(2).collect()]);
      }));

    it("passes over a step that the optimizer drops", () =>
      expectSilent(async () => {
        const frame = sales().assign({ running: col("a").cumulativeSum() });
        return [await frame.col("a").sum().value(), await frame.col("b").max().value()];
      }));
  });

  describe("execution-in-loop", () => {
    const rule = "execution-in-loop";
    const shops = ["shop 0", "shop 1", "shop 2", "shop 3"];

    it("flags an execution for each column", async () => {
      const frame = sales();
      const finding = await expectMended(
        rule,
        async () => {
          const varies = [];
          for (const name of MEASURES) varies.push(await frame.col(name).std().gt(0).bool()); // flagged
          return varies;
        },
        () => collectAll(MEASURES.map((name) => frame.col(name).std().gt(0))),
      );
      expect(finding).toMatchObject({ count: 4, message: expect.stringContaining("each column") });
    });

    it("flags an execution for each key, even on a persisted frame", async () => {
      const frame = sales().persist();
      const totalOf = (shop) => frame.filter(col("shop").eq(shop)).col("a").sum();
      await expectMended(
        rule,
        () => Promise.all(shops.map((shop) => totalOf(shop).value())), // flagged
        async () => (await frame.groupBy("shop").sum().sort("shop").col("a").collect()).toValues(),
      );
    });

    it("flags an execution for each group of a collected frame", () =>
      expectMended(
        rule,
        async () => {
          const totals = [];
          for (const [, group] of (await sales().collect()).groupBy("shop"))
            totals.push(await group.col("a").sum().value()); // flagged
          return totals;
        },
        async () =>
          (await sales().groupBy("shop").sum().sort("shop").col("a").collect()).toValues(),
      ));

    it("flags persist() in a loop", () =>
      expectMended(
        rule,
        () => {
          let frame = sales();
          for (const name of MEASURES) frame = frame.assign(col(name).mul(2)).persist(); // flagged
          return rowsOf(frame);
        },
        () => rowsOf(sales().assign(MEASURES.map((name) => col(name).mul(2)))),
      ));

    it("flags new thresholds until the frame is persisted", async () => {
      const program = (keep) => async () => {
        const frame = keep(sales());
        const counts = [];
        for (const limit of [1, 2.5, 3, 4, 5]) {
          const above = frame.filter(col("a").gt(limit)).select({ [`above ${limit}`]: len() });
          counts.push((await above.collect()).toRows()); // flagged
        }
        return counts;
      };
      await expectMended(
        rule,
        program((frame) => frame),
        program((frame) => frame.persist()),
      );
    });

    it("passes over a loop over files", () =>
      expectSilent(async () => {
        const names = backend.fromColumns({ shop: shops, size: [1, 2, 3, 4] });
        for (let file = 0; file < 4; file++) {
          const joined = sales().join(names, { on: "shop" }).persist();
          await collectAll([joined.col("a").sum(), joined.col("size").max()]);
        }
      }));

    it("passes over a search on a persisted pipeline, and batches", () =>
      expectSilent(async () => {
        const frame = sales().sort("b").persist();
        for (let [low, high] = [0, 8]; high - low > 0.5;) {
          const middle = (low + high) / 2;
          const below = frame.filter(col("b").lt(middle)).persist();
          if (await below.col("b").len().lt(12).bool()) low = middle;
          else high = middle;
          await below.col("a").sum().value();
        }
        for (let start = 0; start < 24; start += 6) await rowsOf(frame.sliceRows(start, start + 6));
      }));
  });

  describe("row-by-row", () => {
    const rule = "row-by-row";
    const ten = () => salesOn(backend, 10);
    const sum = () => ten().col("a").sum().value();

    it("flags getValue in a loop", async () => {
      const finding = await expectMended(
        rule,
        async () => {
          const column = ten().col("a");
          let total = 0;
          for (let row = 0; row < 10; row++) total += await column.getValue(row).value(); // flagged
          return total;
        },
        sum,
      );
      expect(finding).toMatchObject({ count: 10, rows: 10 });
    });

    it("flags getValue for each row within one execution", () =>
      expectMended(
        rule,
        async () => {
          const column = salesOn(backend, 5).col("a");
          const values = [0, 1, 2, 3, 4].map((row) => column.getValue(row)); // flagged
          return collectAll(values);
        },
        async () => (await salesOn(backend, 5).col("a").collect()).toValues(),
      ));

    it("flags iterRows", () =>
      expectMended(
        rule,
        async () => {
          let total = 0;
          const frame = await ten().collect();
          for (const row of frame.iterRows()) total += row.a; // flagged
          return total;
        },
        sum,
      ));

    it("passes over a few values, and the rows of a summary", () =>
      expectSilent(async () => {
        const column = sales().col("a");
        await collectAll([column.getValue(0), column.getValue(1), column.getValue(23)]);
        return [...(await sales().sort("a").head(10).collect()).iterRows()];
      }));
  });
});
