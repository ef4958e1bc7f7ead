/**
 * The 22 queries as a careful user of Arquero writes them: filters first, only the needed columns
 * through each join, the smaller table on the right, and dates as day numbers.
 */
import { type ColumnTable, desc, op } from "arquero";
import type { QueryName } from "./queries.ts";
import { dayOf, importantShare, type Tables } from "./schema.ts";

type Query = (tables: Tables<ColumnTable>, scale: number) => ColumnTable;

const PRICE = ["l_extendedprice", "l_discount"];
const REVENUE = "d.l_extendedprice * (1 - d.l_discount)";
const SUM_REVENUE = `d => op.sum(${REVENUE})`;
const IS_LATE = "d => d.l_commitdate < d.l_receiptdate";

const during = (column: string, start: string, end: string): string =>
  `d => d.${column} >= ${dayOf(start)} && d.${column} < ${dayOf(end)}`;
const yearOf = (column: string): string => `d => op.utcyear(d.${column} * 86400000)`;
const oneOf = (column: string, values: readonly unknown[]): string =>
  `(${values.map((value) => `d.${column} === ${JSON.stringify(value)}`).join(" || ")})`;

/** An inner join that keeps all the columns on the left, and the named ones on the right. */
function join(
  left: ColumnTable,
  right: ColumnTable,
  on: [string, string] | [string[], string[]],
  wanted: string[],
): ColumnTable {
  return left.join(right, on as never, [left.columnNames(), wanted]);
}

function nationsOf({ nation, region }: Tables<ColumnTable>, name: string): ColumnTable {
  return nation.semijoin(region.filter(`d => d.r_name === "${name}"`), [
    "n_regionkey",
    "r_regionkey",
  ]);
}

function suppliersIn({ supplier, nation }: Tables<ColumnTable>, name: string): ColumnTable {
  return supplier.semijoin(nation.filter(`d => d.n_name === "${name}"`), [
    "s_nationkey",
    "n_nationkey",
  ]);
}

export const ARQUERO_QUERIES: Readonly<Record<QueryName, Query>> = {
  q01: ({ lineitem }) =>
    lineitem
      .filter(`d => d.l_shipdate <= ${dayOf("1998-09-02")}`)
      .groupby("l_returnflag", "l_linestatus")
      .rollup({
        sum_qty: op.sum("l_quantity"),
        sum_base_price: op.sum("l_extendedprice"),
        sum_disc_price: SUM_REVENUE,
        sum_charge: `d => op.sum(${REVENUE} * (1 + d.l_tax))`,
        avg_qty: op.mean("l_quantity"),
        avg_price: op.mean("l_extendedprice"),
        avg_disc: op.mean("l_discount"),
        count_order: op.count(),
      })
      .orderby("l_returnflag", "l_linestatus"),
  q02(tables) {
    const { part, partsupp, supplier } = tables;
    const brass = part.filter(`d => d.p_size === 15 && op.endswith(d.p_type, "BRASS")`);
    const europeans = join(
      supplier,
      nationsOf(tables, "EUROPE"),
      ["s_nationkey", "n_nationkey"],
      ["n_name"],
    );
    const offers = partsupp.select("ps_partkey", "ps_suppkey", "ps_supplycost");
    return join(offers, brass, ["ps_partkey", "p_partkey"], ["p_partkey", "p_mfgr"])
      .join(europeans, ["ps_suppkey", "s_suppkey"])
      .groupby("p_partkey")
      .filter("d => d.ps_supplycost === op.min(d.ps_supplycost)")
      .ungroup()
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
      .orderby(desc("s_acctbal"), "n_name", "s_name", "p_partkey")
      .slice(0, 100);
  },
  q03({ customer, orders, lineitem }) {
    const day = dayOf("1995-03-15");
    const placed = orders
      .filter(`d => d.o_orderdate < ${day}`)
      .semijoin(customer.filter(`d => d.c_mktsegment === "BUILDING"`), ["o_custkey", "c_custkey"]);
    const lines = lineitem.filter(`d => d.l_shipdate > ${day}`).select("l_orderkey", PRICE);
    return join(lines, placed, ["l_orderkey", "o_orderkey"], ["o_orderdate", "o_shippriority"])
      .groupby("l_orderkey", "o_orderdate", "o_shippriority")
      .rollup({ revenue: SUM_REVENUE })
      .orderby(desc("revenue"), "o_orderdate")
      .slice(0, 10);
  },
  q04: ({ orders, lineitem }) =>
    orders
      .filter(during("o_orderdate", "1993-07-01", "1993-10-01"))
      .semijoin(lineitem.filter(IS_LATE), ["o_orderkey", "l_orderkey"])
      .groupby("o_orderpriority")
      .count({ as: "order_count" })
      .orderby("o_orderpriority"),
  q05(tables) {
    const { customer, orders, lineitem, supplier } = tables;
    const asians = join(
      customer.select("c_custkey", "c_nationkey"),
      nationsOf(tables, "ASIA"),
      ["c_nationkey", "n_nationkey"],
      ["n_name"],
    );
    const placed = orders
      .filter(during("o_orderdate", "1994-01-01", "1995-01-01"))
      .select("o_orderkey", "o_custkey")
      .join(asians, ["o_custkey", "c_custkey"]);
    const lines = lineitem.select("l_orderkey", "l_suppkey", PRICE);
    return join(lines, placed, ["l_orderkey", "o_orderkey"], ["c_nationkey", "n_name"])
      .semijoin(supplier, [
        ["l_suppkey", "c_nationkey"],
        ["s_suppkey", "s_nationkey"],
      ])
      .groupby("n_name")
      .rollup({ revenue: SUM_REVENUE })
      .orderby(desc("revenue"));
  },
  q06: ({ lineitem }) =>
    lineitem
      .filter(
        `${during("l_shipdate", "1994-01-01", "1995-01-01")} && d.l_discount >= 0.05 && d.l_discount <= 0.07 && d.l_quantity < 24`,
      )
      .rollup({ revenue: "d => op.sum(d.l_extendedprice * d.l_discount)" }),
  q07({ nation, supplier, customer, orders, lineitem }) {
    const pair = nation.filter(`d => ${oneOf("n_name", ["FRANCE", "GERMANY"])}`);
    const sellers = supplier
      .join(pair, ["s_nationkey", "n_nationkey"], [["s_suppkey"], ["n_name"]])
      .rename({ n_name: "supp_nation" });
    const buyers = customer
      .join(pair, ["c_nationkey", "n_nationkey"], [["c_custkey"], ["n_name"]])
      .rename({ n_name: "cust_nation" });
    const placed = orders.join(
      buyers,
      ["o_custkey", "c_custkey"],
      [["o_orderkey"], ["cust_nation"]],
    );
    return lineitem
      .filter(during("l_shipdate", "1995-01-01", "1997-01-01"))
      .select("l_orderkey", "l_suppkey", "l_shipdate", PRICE)
      .join(sellers, ["l_suppkey", "s_suppkey"])
      .join(placed, ["l_orderkey", "o_orderkey"])
      .filter("d => d.supp_nation !== d.cust_nation")
      .groupby("supp_nation", "cust_nation", { l_year: yearOf("l_shipdate") })
      .rollup({ revenue: SUM_REVENUE })
      .orderby("supp_nation", "cust_nation", "l_year");
  },
  q08(tables) {
    const { part, lineitem, orders, customer, supplier, nation } = tables;
    const americans = customer.semijoin(nationsOf(tables, "AMERICA"), [
      "c_nationkey",
      "n_nationkey",
    ]);
    const placed = orders
      .filter(during("o_orderdate", "1995-01-01", "1997-01-01"))
      .semijoin(americans, ["o_custkey", "c_custkey"])
      .select("o_orderkey", "o_orderdate");
    const sellers = supplier.join(
      nation,
      ["s_nationkey", "n_nationkey"],
      [["s_suppkey"], ["n_name"]],
    );
    return lineitem
      .semijoin(part.filter(`d => d.p_type === "ECONOMY ANODIZED STEEL"`), [
        "l_partkey",
        "p_partkey",
      ])
      .select("l_orderkey", "l_suppkey", PRICE)
      .join(placed, ["l_orderkey", "o_orderkey"])
      .join(sellers, ["l_suppkey", "s_suppkey"])
      .groupby({ o_year: yearOf("o_orderdate") })
      .rollup({
        mkt_share: `d => op.sum(d.n_name === "BRAZIL" ? ${REVENUE} : 0) / op.sum(${REVENUE})`,
      })
      .orderby("o_year");
  },
  q09({ part, lineitem, partsupp, supplier, orders, nation }) {
    const green = part.filter(`d => op.match(d.p_name, /green/) != null`);
    const sellers = supplier.join(
      nation,
      ["s_nationkey", "n_nationkey"],
      [["s_suppkey"], ["n_name"]],
    );
    const offers = partsupp
      .semijoin(green, ["ps_partkey", "p_partkey"])
      .select("ps_partkey", "ps_suppkey", "ps_supplycost")
      .join(sellers, ["ps_suppkey", "s_suppkey"]);
    // Arquero makes text of a key of two columns, so the rows are first cut down by one.
    const lines = lineitem
      .semijoin(green, ["l_partkey", "p_partkey"])
      .select("l_orderkey", "l_partkey", "l_suppkey", "l_quantity", PRICE);
    return join(
      lines,
      offers,
      [
        ["l_partkey", "l_suppkey"],
        ["ps_partkey", "ps_suppkey"],
      ],
      ["ps_supplycost", "n_name"],
    )
      .join(orders.select("o_orderkey", "o_orderdate"), ["l_orderkey", "o_orderkey"])
      .groupby({ nation: "d => d.n_name", o_year: yearOf("o_orderdate") })
      .rollup({ sum_profit: `d => op.sum(${REVENUE} - d.ps_supplycost * d.l_quantity)` })
      .orderby("nation", desc("o_year"));
  },
  q10: ({ lineitem, orders, customer, nation }) =>
    lineitem
      .filter(`d => d.l_returnflag === "R"`)
      .join(
        orders.filter(during("o_orderdate", "1993-10-01", "1994-01-01")),
        ["l_orderkey", "o_orderkey"],
        [PRICE, ["o_custkey"]],
      )
      .groupby("o_custkey")
      .rollup({ revenue: SUM_REVENUE })
      .join(customer, ["o_custkey", "c_custkey"])
      .join(nation.select("n_nationkey", "n_name"), ["c_nationkey", "n_nationkey"])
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
      .orderby(desc("revenue"))
      .slice(0, 20),
  q11: (tables, scale) =>
    tables.partsupp
      .semijoin(suppliersIn(tables, "GERMANY"), ["ps_suppkey", "s_suppkey"])
      .groupby("ps_partkey")
      .rollup({ value: "d => op.sum(d.ps_supplycost * d.ps_availqty)" })
      .filter(`d => d.value > op.sum(d.value) * ${importantShare(scale)}`)
      .orderby(desc("value"), "ps_partkey"),
  q12({ lineitem, orders }) {
    const isPressing = oneOf("o_orderpriority", ["1-URGENT", "2-HIGH"]);
    const lines = lineitem.filter(
      `${during("l_receiptdate", "1994-01-01", "1995-01-01")} && d.l_commitdate < d.l_receiptdate &&
        d.l_shipdate < d.l_commitdate && ${oneOf("l_shipmode", ["MAIL", "SHIP"])}`,
    );
    return orders
      .join(lines, ["o_orderkey", "l_orderkey"], [["o_orderpriority"], ["l_shipmode"]])
      .groupby("l_shipmode")
      .rollup({
        high_line_count: `d => op.sum(${isPressing} ? 1 : 0)`,
        low_line_count: `d => op.sum(${isPressing} ? 0 : 1)`,
      })
      .orderby("l_shipmode");
  },
  q13({ customer, orders }) {
    const counts = orders
      .filter("d => op.match(d.o_comment, /special.*requests/) == null")
      .groupby("o_custkey")
      .count();
    return customer
      .select("c_custkey")
      .lookup(counts, ["c_custkey", "o_custkey"], "count")
      .groupby({ c_count: "d => d.count || 0" })
      .count({ as: "custdist" })
      .orderby(desc("custdist"), desc("c_count"));
  },
  q14: ({ lineitem, part }) =>
    lineitem
      .filter(during("l_shipdate", "1995-09-01", "1995-10-01"))
      .join(part, ["l_partkey", "p_partkey"], [PRICE, ["p_type"]])
      .rollup({
        promo_revenue: `d => 100 * op.sum(op.startswith(d.p_type, "PROMO") ? ${REVENUE} : 0) / op.sum(${REVENUE})`,
      }),
  q15: ({ lineitem, supplier }) =>
    lineitem
      .filter(during("l_shipdate", "1996-01-01", "1996-04-01"))
      .groupby("l_suppkey")
      .rollup({ total_revenue: SUM_REVENUE })
      .filter("d => d.total_revenue === op.max(d.total_revenue)")
      .join(supplier, ["l_suppkey", "s_suppkey"])
      .select("s_suppkey", "s_name", "s_address", "s_phone", "total_revenue")
      .orderby("s_suppkey"),
  q16({ part, partsupp, supplier }) {
    const wanted = part.filter(
      `d => ${oneOf("p_size", [49, 14, 23, 45, 19, 3, 36, 9])} && d.p_brand !== "Brand#45" &&
        !op.startswith(d.p_type, "MEDIUM POLISHED")`,
    );
    const blamed = supplier.filter("d => op.match(d.s_comment, /Customer.*Complaints/) != null");
    return partsupp
      .join(wanted, ["ps_partkey", "p_partkey"], [["ps_suppkey"], ["p_brand", "p_type", "p_size"]])
      .antijoin(blamed, ["ps_suppkey", "s_suppkey"])
      .groupby("p_brand", "p_type", "p_size")
      .rollup({ supplier_cnt: op.distinct("ps_suppkey") })
      .orderby(desc("supplier_cnt"), "p_brand", "p_type", "p_size");
  },
  q17: ({ part, lineitem }) =>
    lineitem
      .semijoin(part.filter(`d => d.p_brand === "Brand#23" && d.p_container === "MED BOX"`), [
        "l_partkey",
        "p_partkey",
      ])
      .select("l_partkey", "l_quantity", "l_extendedprice")
      .reify()
      .groupby("l_partkey")
      .filter("d => d.l_quantity < 0.2 * op.mean(d.l_quantity)")
      .ungroup()
      .rollup({ avg_yearly: "d => op.count() ? op.sum(d.l_extendedprice) / 7 : null" }),
  q18({ lineitem, orders, customer }) {
    const large = lineitem
      .groupby("l_orderkey")
      .rollup({ sum_quantity: op.sum("l_quantity") })
      .filter("d => d.sum_quantity > 300");
    return customer
      .join(orders.join(large, ["o_orderkey", "l_orderkey"]), ["c_custkey", "o_custkey"])
      .select("c_name", "c_custkey", "o_orderkey", "o_orderdate", "o_totalprice", "sum_quantity")
      .orderby(desc("o_totalprice"), "o_orderdate")
      .slice(0, 100);
  },
  q19({ lineitem, part }) {
    const offer = (brand: string, containers: string[], quantity: number, size: number): string =>
      `d.p_brand === "${brand}" && ${oneOf("p_container", containers)} && d.p_size >= 1 &&
        d.p_size <= ${size} && d.l_quantity >= ${quantity} && d.l_quantity <= ${quantity + 10}`;
    const offers = [
      offer("Brand#12", ["SM CASE", "SM BOX", "SM PACK", "SM PKG"], 1, 5),
      offer("Brand#23", ["MED BAG", "MED BOX", "MED PKG", "MED PACK"], 10, 10),
      offer("Brand#34", ["LG CASE", "LG BOX", "LG PACK", "LG PKG"], 20, 15),
    ];
    const lines = lineitem
      .filter(
        `d => ${oneOf("l_shipmode", ["AIR", "AIR REG"])} && d.l_shipinstruct === "DELIVER IN PERSON"`,
      )
      .select("l_partkey", "l_quantity", PRICE);
    return join(lines, part, ["l_partkey", "p_partkey"], ["p_brand", "p_container", "p_size"])
      .filter(`d => ${offers.join(" || ")}`)
      .rollup({ revenue: SUM_REVENUE });
  },
  q20(tables) {
    const { part, lineitem, partsupp } = tables;
    const forest = part.filter(`d => op.startswith(d.p_name, "forest")`);
    const shipped = lineitem
      .filter(during("l_shipdate", "1994-01-01", "1995-01-01"))
      .semijoin(forest, ["l_partkey", "p_partkey"])
      .groupby("l_partkey", "l_suppkey")
      .rollup({ shipped: op.sum("l_quantity") });
    const offers = partsupp
      .semijoin(forest, ["ps_partkey", "p_partkey"])
      .select("ps_partkey", "ps_suppkey", "ps_availqty");
    const excess = join(
      offers,
      shipped,
      [
        ["ps_partkey", "ps_suppkey"],
        ["l_partkey", "l_suppkey"],
      ],
      ["shipped"],
    ).filter("d => d.ps_availqty > 0.5 * d.shipped");
    return suppliersIn(tables, "CANADA")
      .semijoin(excess, ["s_suppkey", "ps_suppkey"])
      .select("s_name", "s_address")
      .orderby("s_name");
  },
  q21(tables) {
    const { lineitem, orders } = tables;
    const waiting = lineitem
      .filter(IS_LATE)
      .join(
        suppliersIn(tables, "SAUDI ARABIA"),
        ["l_suppkey", "s_suppkey"],
        [["l_orderkey"], ["s_name"]],
      )
      .semijoin(orders.filter(`d => d.o_orderstatus === "F"`), ["l_orderkey", "o_orderkey"]);
    const lines = lineitem.semijoin(waiting, "l_orderkey");
    const suppliers = (table: ColumnTable): ColumnTable =>
      table.groupby("l_orderkey").rollup({ suppliers: op.distinct("l_suppkey") });
    return waiting
      .semijoin(suppliers(lines).filter("d => d.suppliers > 1"), "l_orderkey")
      .semijoin(suppliers(lines.filter(IS_LATE)).filter("d => d.suppliers === 1"), "l_orderkey")
      .groupby("s_name")
      .count({ as: "numwait" })
      .orderby(desc("numwait"), "s_name")
      .slice(0, 100);
  },
  q22: ({ customer, orders }) =>
    customer
      .derive({ cntrycode: "d => op.substring(d.c_phone, 0, 2)" })
      .filter(
        `d => d.c_acctbal > 0 && ${oneOf("cntrycode", ["13", "31", "23", "29", "30", "18", "17"])}`,
      )
      .filter("d => d.c_acctbal > op.mean(d.c_acctbal)")
      .antijoin(orders, ["c_custkey", "o_custkey"])
      .groupby("cntrycode")
      .rollup({ numcust: op.count(), totacctbal: op.sum("c_acctbal") })
      .orderby("cntrycode"),
};
