/** The catalogue's programs. This text is what runs, and also what the manual and the website show. */
import type { FootgunRule } from "@isoframe/reports/footguns";

export const INPUTS =
  "sales is a frame on backend, with the columns id, shop (one for every 20 rows), units, price and m0 to m7. " +
  "elsewhere is a collected frame of the same rows on another backend, and measures lists the names m0 to m7.";

/** Each ends by defining `answer`. */
export const PROGRAMS: Readonly<Record<FootgunRule, { bad: string; good: string }>> = {
  "repeated-execution": {
    bad: `const ranked = sales.sort(["price", "id"]).assign({ sold: col("units").cumulativeSum() });
const cheap = await ranked.filter(col("price").lt(25)).col("sold").max().value();
const fair = await ranked.filter(col("price").lt(50)).col("sold").max().value();
const dear = await ranked.filter(col("price").lt(75)).col("sold").max().value();
const answer = [cheap, fair, dear];`,
    good: `const ranked = sales.sort(["price", "id"]).assign({ sold: col("units").cumulativeSum() });
const answer = await collectAll(
  [25, 50, 75].map((limit) => ranked.filter(col("price").lt(limit)).col("sold").max()),
);`,
  },
  "execution-in-loop": {
    bad: `const large = sales.filter(col("units").gt(2));
const answer = [];
for (const name of measures) answer.push(await large.col(name).std().gt(0).bool());`,
    good: `const large = sales.filter(col("units").gt(2));
const answer = await collectAll(measures.map((name) => large.col(name).std().gt(0)));`,
  },
  "early-collect": {
    bad: `const all = await sales.assign({ revenue: col("units").mul(col("price")) }).collect();
const answer = (await all.filter(col("price").lt(1)).collect()).toRows();`,
    good: `const all = sales.assign({ revenue: col("units").mul(col("price")) });
const answer = (await all.filter(col("price").lt(1)).collect()).toRows();`,
  },
  "unused-columns": {
    bad: `const large = await sales.filter(col("units").gt(2)).collect();
const answer = large.col("price").toValues();`,
    good: `const large = await sales.filter(col("units").gt(2)).select("price").collect();
const answer = large.col("price").toValues();`,
  },
  "row-by-row": {
    bad: `let answer = 0;
for (const row of (await sales.select("units", "price").collect()).iterRows()) {
  answer += Number(row.units) * Number(row.price);
}`,
    good: `const answer = await sales.col("units").mul(sales.col("price")).sum().value();`,
  },
  "cross-frame-alignment": {
    bad: `const gross = await sales.select({ gross: col("units").mul(col("price")) }).collect();
const cost = await sales.select({ cost: col("units").mul(col("m0")) }).collect();
const answer = await gross.col("gross").sub(cost.col("cost")).sum().value();`,
    good: `const [gross, cost] = [col("units").mul(col("price")), col("units").mul(col("m0"))];
const answer = await sales.select({ margin: gross.sub(cost) }).col("margin").sum().value();`,
  },
  "undefined-order": {
    bad: `const shops = sales.groupBy("shop").aggregate(col("units").sum());
const running = shops.assign({ sold: col("units").cumulativeSum() });
// Only the greatest running total is the same on every backend.
const answer = await running.col("sold").max().value();`,
    good: `const shops = sales.groupBy("shop").aggregate(col("units").sum());
const running = shops.sort("shop").assign({ sold: col("units").cumulativeSum() });
const answer = await running.col("sold").max().value();`,
  },
  "emulated-step": {
    bad: `const smooth = sales.select({ pair: col("price").rollingSum(2), odd: col("price").mod(2) });
const answer = await collectAll([smooth.col("pair").sum(), smooth.col("odd").sum()]);`,
    good: `const price = col("price");
const smooth = sales.select({
  pair: price.add(price.shift(1)),
  odd: price.sub(price.div(2).floor().mul(2)),
});
const answer = await collectAll([smooth.col("pair").sum(), smooth.col("odd").sum()]);`,
  },
  "repeated-conversion": {
    bad: `const answer = [];
for (const name of measures) {
  const moved = await backend.from(elsewhere);
  answer.push(await moved.col(name).sum().value());
}`,
    good: `const moved = await backend.from(elsewhere);
const answer = await collectAll(measures.map((name) => moved.col(name).sum()));`,
  },
  "join-explosion": {
    bad: `const offers = sales.select("shop", { offer: col("price") });
const pairs = sales.select("id", "shop").join(offers, { on: "shop" });
const answer = await pairs.groupBy("id").aggregate(col("offer").min()).col("offer").sum().value();`,
    good: `const offers = sales.groupBy("shop").aggregate({ offer: col("price").min() });
const pairs = sales.select("id", "shop").join(offers, { on: "shop" });
const answer = await pairs.col("offer").sum().value();`,
  },
};
