/**
 * The 22 queries of TPC-H with its validation parameters. The optimizer moves filters and prunes
 * columns but keeps the order of joins, so each query joins in a sensible order.
 */
import { col, type DataFrame, date, type Expr, len, lit, when } from "@isoframe/standard";
import { importantShare, type Tables } from "./schema.ts";

type Query = (tables: Tables, scale: number) => DataFrame;

const revenue = col("l_extendedprice").mul(lit(1).sub(col("l_discount")));
const isLate = col("l_commitdate").lt(col("l_receiptdate"));

function on<const Left, const Right>(
  leftOn: Left,
  rightOn: Right,
): { leftOn: Left; rightOn: Right } {
  return { leftOn, rightOn };
}

/** Whether a date lies in the `months` months that begin with this one. */
function during(name: string, year: number, month: number, months: number): Expr<"bool"> {
  const end = month - 1 + months;
  return col(name)
    .ge(date(year, month, 1))
    .and(col(name).lt(date(year + Math.floor(end / 12), (end % 12) + 1, 1)));
}

function nationsOf({ nation, region }: Tables, name: string): DataFrame {
  const chosen = region.filter(col("r_name").eq(name));
  return nation.join(chosen, { how: "semi", ...on("n_regionkey", "r_regionkey") });
}

function suppliersIn({ supplier, nation }: Tables, name: string): DataFrame {
  const chosen = nation.filter(col("n_name").eq(name));
  return supplier.join(chosen, { how: "semi", ...on("s_nationkey", "n_nationkey") });
}

/** Pricing summary report. */
const q01: Query = ({ lineitem }) =>
  lineitem
    .filter(col("l_shipdate").le(date(1998, 9, 2)))
    .groupBy("l_returnflag", "l_linestatus")
    .aggregate({
      sum_qty: col("l_quantity").sum(),
      sum_base_price: col("l_extendedprice").sum(),
      sum_disc_price: revenue.sum(),
      sum_charge: revenue.mul(col("l_tax").add(1)).sum(),
      avg_qty: col("l_quantity").mean(),
      avg_price: col("l_extendedprice").mean(),
      avg_disc: col("l_discount").mean(),
      count_order: len(),
    })
    .sort(["l_returnflag", "l_linestatus"]);

/** Minimum cost supplier. */
const q02: Query = (tables) => {
  const { part, partsupp, supplier } = tables;
  const brass = part.filter(col("p_size").eq(15), col("p_type").str.endsWith("BRASS"));
  return partsupp
    .join(brass, on("ps_partkey", "p_partkey"))
    .join(supplier, on("ps_suppkey", "s_suppkey"))
    .join(nationsOf(tables, "EUROPE"), on("s_nationkey", "n_nationkey"))
    .filter(col("ps_supplycost").eq(col("ps_supplycost").min().over("p_partkey")))
    .select(
      "s_acctbal",
      "s_name",
      "n_name",
      "p_partkey",
      "p_mfgr",
      "s_address",
      "s_phone",
      "s_comment",
    )
    .sort(["s_acctbal", "n_name", "s_name", "p_partkey"], { ascending: [false, true, true, true] })
    .head(100);
};

/** Shipping priority. */
const q03: Query = ({ customer, orders, lineitem }) => {
  const builders = customer.filter(col("c_mktsegment").eq("BUILDING"));
  const placed = orders
    .filter(col("o_orderdate").lt(date(1995, 3, 15)))
    .join(builders, on("o_custkey", "c_custkey"));
  return lineitem
    .filter(col("l_shipdate").gt(date(1995, 3, 15)))
    .join(placed, on("l_orderkey", "o_orderkey"))
    .groupBy("l_orderkey", "o_orderdate", "o_shippriority")
    .aggregate({ revenue: revenue.sum() })
    .select("l_orderkey", "revenue", "o_orderdate", "o_shippriority")
    .sort(["revenue", "o_orderdate"], { ascending: [false, true] })
    .head(10);
};

/** Order priority checking. */
const q04: Query = ({ orders, lineitem }) =>
  orders
    .filter(during("o_orderdate", 1993, 7, 3))
    .join(lineitem.filter(isLate), { how: "semi", ...on("o_orderkey", "l_orderkey") })
    .groupBy("o_orderpriority")
    .aggregate({ order_count: len() })
    .sort("o_orderpriority");

/** Local supplier volume. */
const q05: Query = (tables) => {
  const { customer, orders, lineitem, supplier } = tables;
  const asians = customer.join(nationsOf(tables, "ASIA"), on("c_nationkey", "n_nationkey"));
  const placed = orders
    .filter(during("o_orderdate", 1994, 1, 12))
    .join(asians, on("o_custkey", "c_custkey"));
  return lineitem
    .join(placed, on("l_orderkey", "o_orderkey"))
    .join(supplier, on(["l_suppkey", "c_nationkey"], ["s_suppkey", "s_nationkey"]))
    .groupBy("n_name")
    .aggregate({ revenue: revenue.sum() })
    .sort("revenue", { ascending: false });
};

/** Forecasting revenue change. */
const q06: Query = ({ lineitem }) =>
  lineitem
    .filter(
      during("l_shipdate", 1994, 1, 12),
      col("l_discount").isBetween(0.05, 0.07),
      col("l_quantity").lt(24),
    )
    .select({ revenue: col("l_extendedprice").mul(col("l_discount")).sum() });

/** Volume shipping. */
const q07: Query = ({ nation, supplier, customer, orders, lineitem }) => {
  const pair = nation.filter(col("n_name").isIn(["FRANCE", "GERMANY"]));
  const sellers = supplier
    .join(pair, on("s_nationkey", "n_nationkey"))
    .select("s_suppkey", { supp_nation: col("n_name") });
  const buyers = customer
    .join(pair, on("c_nationkey", "n_nationkey"))
    .select("c_custkey", { cust_nation: col("n_name") });
  return lineitem
    .filter(during("l_shipdate", 1995, 1, 24))
    .join(sellers, on("l_suppkey", "s_suppkey"))
    .join(orders.join(buyers, on("o_custkey", "c_custkey")), on("l_orderkey", "o_orderkey"))
    .filter(col("supp_nation").ne(col("cust_nation")))
    .assign({ l_year: col("l_shipdate").dt.year() })
    .groupBy("supp_nation", "cust_nation", "l_year")
    .aggregate({ revenue: revenue.sum() })
    .sort(["supp_nation", "cust_nation", "l_year"]);
};

/** National market share. */
const q08: Query = (tables) => {
  const { part, lineitem, orders, customer, supplier, nation } = tables;
  const steel = part.filter(col("p_type").eq("ECONOMY ANODIZED STEEL"));
  const brazilian = when(col("n_name").eq("BRAZIL"), revenue).otherwise(0);
  return lineitem
    .join(steel, on("l_partkey", "p_partkey"))
    .join(orders.filter(during("o_orderdate", 1995, 1, 24)), on("l_orderkey", "o_orderkey"))
    .join(customer, on("o_custkey", "c_custkey"))
    .join(nationsOf(tables, "AMERICA"), { how: "semi", ...on("c_nationkey", "n_nationkey") })
    .join(supplier, on("l_suppkey", "s_suppkey"))
    .join(nation, on("s_nationkey", "n_nationkey"))
    .assign({ o_year: col("o_orderdate").dt.year() })
    .groupBy("o_year")
    .aggregate({ mkt_share: brazilian.sum().div(revenue.sum()) })
    .sort("o_year");
};

/** Product type profit measure. */
const q09: Query = ({ part, lineitem, partsupp, supplier, orders, nation }) => {
  const offers = partsupp
    .join(part.filter(col("p_name").str.contains("green")), on("ps_partkey", "p_partkey"))
    .join(supplier, on("ps_suppkey", "s_suppkey"))
    .join(nation, on("s_nationkey", "n_nationkey"));
  return lineitem
    .join(offers, on(["l_partkey", "l_suppkey"], ["ps_partkey", "ps_suppkey"]))
    .join(orders, on("l_orderkey", "o_orderkey"))
    .assign({ nation: col("n_name"), o_year: col("o_orderdate").dt.year() })
    .groupBy("nation", "o_year")
    .aggregate({ sum_profit: revenue.sub(col("ps_supplycost").mul(col("l_quantity"))).sum() })
    .sort(["nation", "o_year"], { ascending: [true, false] });
};

/** Returned item reporting. */
const q10: Query = ({ lineitem, orders, customer, nation }) =>
  lineitem
    .filter(col("l_returnflag").eq("R"))
    .join(orders.filter(during("o_orderdate", 1993, 10, 3)), on("l_orderkey", "o_orderkey"))
    .groupBy("o_custkey")
    .aggregate({ revenue: revenue.sum() })
    .join(customer, on("o_custkey", "c_custkey"))
    .join(nation, on("c_nationkey", "n_nationkey"))
    .select(
      "c_custkey",
      "c_name",
      "revenue",
      "c_acctbal",
      "n_name",
      "c_address",
      "c_phone",
      "c_comment",
    )
    .sort("revenue", { ascending: false })
    .head(20);

/** Important stock identification. */
const q11: Query = (tables, scale) =>
  tables.partsupp
    .join(suppliersIn(tables, "GERMANY"), on("ps_suppkey", "s_suppkey"))
    .groupBy("ps_partkey")
    .aggregate({ value: col("ps_supplycost").mul(col("ps_availqty")).sum() })
    .filter(col("value").gt(col("value").sum().mul(importantShare(scale))))
    .sort(["value", "ps_partkey"], { ascending: [false, true] });

/** Shipping modes and order priority. */
const q12: Query = ({ lineitem, orders }) => {
  const isPressing = col("o_orderpriority").isIn(["1-URGENT", "2-HIGH"]);
  return lineitem
    .filter(
      during("l_receiptdate", 1994, 1, 12),
      isLate,
      col("l_shipdate").lt(col("l_commitdate")),
      col("l_shipmode").isIn(["MAIL", "SHIP"]),
    )
    .join(orders, on("l_orderkey", "o_orderkey"))
    .groupBy("l_shipmode")
    .aggregate({
      high_line_count: isPressing.cast("int32").sum(),
      low_line_count: isPressing.not().cast("int32").sum(),
    })
    .sort("l_shipmode");
};

/** Customer distribution. */
const q13: Query = ({ customer, orders }) => {
  const isSpecial = col("o_comment").str.contains("special.*requests", { regex: true });
  return customer
    .join(orders.filter(isSpecial.not()), { how: "left", ...on("c_custkey", "o_custkey") })
    .groupBy("c_custkey")
    .aggregate({ c_count: col("o_orderkey").count() })
    .groupBy("c_count")
    .aggregate({ custdist: len() })
    .sort(["custdist", "c_count"], { ascending: false });
};

/** Promotion effect. */
const q14: Query = ({ lineitem, part }) => {
  const promoted = when(col("p_type").str.startsWith("PROMO"), revenue).otherwise(0);
  return lineitem
    .filter(during("l_shipdate", 1995, 9, 1))
    .join(part, on("l_partkey", "p_partkey"))
    .select({ promo_revenue: promoted.sum().mul(100).div(revenue.sum()) });
};

/** Top supplier. */
const q15: Query = ({ lineitem, supplier }) =>
  lineitem
    .filter(during("l_shipdate", 1996, 1, 3))
    .groupBy("l_suppkey")
    .aggregate({ total_revenue: revenue.sum() })
    .filter(col("total_revenue").eq(col("total_revenue").max()))
    .join(supplier, on("l_suppkey", "s_suppkey"))
    .select("s_suppkey", "s_name", "s_address", "s_phone", "total_revenue")
    .sort("s_suppkey");

/** Parts and supplier relationship. */
const q16: Query = ({ part, partsupp, supplier }) => {
  const wanted = part.filter(
    col("p_size").isIn([49, 14, 23, 45, 19, 3, 36, 9]),
    col("p_brand").ne("Brand#45"),
    col("p_type").str.startsWith("MEDIUM POLISHED").not(),
  );
  const blamed = supplier.filter(
    col("s_comment").str.contains("Customer.*Complaints", { regex: true }),
  );
  return partsupp
    .join(wanted, on("ps_partkey", "p_partkey"))
    .join(blamed, { how: "anti", ...on("ps_suppkey", "s_suppkey") })
    .groupBy("p_brand", "p_type", "p_size")
    .aggregate({ supplier_cnt: col("ps_suppkey").nUnique() })
    .sort(["supplier_cnt", "p_brand", "p_type", "p_size"], {
      ascending: [false, true, true, true],
    });
};

/** Small-quantity-order revenue. */
const q17: Query = ({ part, lineitem }) => {
  const boxes = part.filter(col("p_brand").eq("Brand#23"), col("p_container").eq("MED BOX"));
  return (
    lineitem
      .join(boxes, on("l_partkey", "p_partkey"))
      .filter(col("l_quantity").lt(col("l_quantity").mean().over("l_partkey").mul(0.2)))
      // In SQL the sum of no rows is null.
      .select({
        avg_yearly: when(len().gt(0), col("l_extendedprice").sum().div(7)).otherwise(null),
      })
  );
};

/** Large volume customer. */
const q18: Query = ({ lineitem, orders, customer }) => {
  const large = lineitem
    .groupBy("l_orderkey")
    .aggregate({ sum_quantity: col("l_quantity").sum() })
    .filter(col("sum_quantity").gt(300));
  return orders
    .join(large, on("o_orderkey", "l_orderkey"))
    .join(customer, on("o_custkey", "c_custkey"))
    .select("c_name", "c_custkey", "o_orderkey", "o_orderdate", "o_totalprice", "sum_quantity")
    .sort(["o_totalprice", "o_orderdate"], { ascending: [false, true] })
    .head(100);
};

/** Discounted revenue. */
const q19: Query = ({ lineitem, part }) => {
  const offer = (
    brand: string,
    containers: string[],
    quantity: number,
    size: number,
  ): Expr<"bool"> =>
    col("p_brand")
      .eq(brand)
      .and(col("p_container").isIn(containers))
      .and(col("l_quantity").isBetween(quantity, quantity + 10))
      .and(col("p_size").isBetween(1, size));
  return lineitem
    .filter(
      col("l_shipmode").isIn(["AIR", "AIR REG"]),
      col("l_shipinstruct").eq("DELIVER IN PERSON"),
    )
    .join(part, on("l_partkey", "p_partkey"))
    .filter(
      offer("Brand#12", ["SM CASE", "SM BOX", "SM PACK", "SM PKG"], 1, 5)
        .or(offer("Brand#23", ["MED BAG", "MED BOX", "MED PKG", "MED PACK"], 10, 10))
        .or(offer("Brand#34", ["LG CASE", "LG BOX", "LG PACK", "LG PKG"], 20, 15)),
    )
    .select({ revenue: revenue.sum() });
};

/** Potential part promotion. */
const q20: Query = (tables) => {
  const { part, lineitem, partsupp } = tables;
  const forest = part.filter(col("p_name").str.startsWith("forest"));
  const shipped = lineitem
    .filter(during("l_shipdate", 1994, 1, 12))
    .join(forest, { how: "semi", ...on("l_partkey", "p_partkey") })
    .groupBy("l_partkey", "l_suppkey")
    .aggregate({ shipped: col("l_quantity").sum() });
  const excess = partsupp
    .join(shipped, on(["ps_partkey", "ps_suppkey"], ["l_partkey", "l_suppkey"]))
    .filter(col("ps_availqty").gt(col("shipped").mul(0.5)));
  return suppliersIn(tables, "CANADA")
    .join(excess, { how: "semi", ...on("s_suppkey", "ps_suppkey") })
    .select("s_name", "s_address")
    .sort("s_name");
};

/** Suppliers who kept orders waiting: the only late one, of several in the order. */
const q21: Query = (tables) => {
  const { lineitem, orders } = tables;
  const finished = orders.filter(col("o_orderstatus").eq("F"));
  const waiting = lineitem
    .filter(isLate)
    .join(suppliersIn(tables, "SAUDI ARABIA"), on("l_suppkey", "s_suppkey"))
    .join(finished, { how: "semi", ...on("l_orderkey", "o_orderkey") });
  const withOneCulprit = lineitem
    .join(waiting, { how: "semi", on: "l_orderkey" })
    .groupBy("l_orderkey")
    .aggregate({
      suppliers: col("l_suppkey").nUnique(),
      late: when(isLate, col("l_suppkey")).otherwise(null).nUnique(),
    })
    .filter(col("suppliers").gt(1), col("late").eq(1));
  return waiting
    .join(withOneCulprit, { how: "semi", on: "l_orderkey" })
    .groupBy("s_name")
    .aggregate({ numwait: len() })
    .sort(["numwait", "s_name"], { ascending: [false, true] })
    .head(100);
};

/** Global sales opportunity. */
const q22: Query = ({ customer, orders }) => {
  const balance = col("c_acctbal");
  return customer
    .assign({ cntrycode: col("c_phone").str.slice(0, 2) })
    .filter(col("cntrycode").isIn(["13", "31", "23", "29", "30", "18", "17"]), balance.gt(0))
    .filter(balance.gt(balance.mean()))
    .join(orders, { how: "anti", ...on("c_custkey", "o_custkey") })
    .groupBy("cntrycode")
    .aggregate({ numcust: len(), totacctbal: balance.sum() })
    .sort("cntrycode");
};

// prettier-ignore
export const QUERIES = {
  q01, q02, q03, q04, q05, q06, q07, q08, q09, q10, q11,
  q12, q13, q14, q15, q16, q17, q18, q19, q20, q21, q22,
};

export type QueryName = keyof typeof QUERIES;
