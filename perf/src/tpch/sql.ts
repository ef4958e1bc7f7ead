/** The 22 queries as a user of DuckDB writes them. */
import type { QueryName } from "./queries.ts";
import { importantShare } from "./schema.ts";

const REVENUE = "l_extendedprice * (1 - l_discount)";

function during(column: string, start: string, months: number): string {
  return `${column} >= DATE '${start}' AND ${column} < (DATE '${start}' + INTERVAL ${months} MONTH)::DATE`;
}

export const SQL: Readonly<Record<QueryName, (scale: number) => string>> = {
  q01: () => `
    SELECT l_returnflag, l_linestatus, sum(l_quantity) AS sum_qty,
      sum(l_extendedprice) AS sum_base_price, sum(${REVENUE}) AS sum_disc_price,
      sum(${REVENUE} * (1 + l_tax)) AS sum_charge, avg(l_quantity) AS avg_qty,
      avg(l_extendedprice) AS avg_price, avg(l_discount) AS avg_disc, count(*) AS count_order
    FROM lineitem WHERE l_shipdate <= DATE '1998-09-02'
    GROUP BY ALL ORDER BY l_returnflag, l_linestatus`,
  q02: () => `
    SELECT s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment
    FROM part JOIN partsupp ON p_partkey = ps_partkey JOIN supplier ON ps_suppkey = s_suppkey
      JOIN nation ON s_nationkey = n_nationkey JOIN region ON n_regionkey = r_regionkey
    WHERE p_size = 15 AND p_type LIKE '%BRASS' AND r_name = 'EUROPE'
    QUALIFY ps_supplycost = min(ps_supplycost) OVER (PARTITION BY p_partkey)
    ORDER BY s_acctbal DESC, n_name, s_name, p_partkey LIMIT 100`,
  q03: () => `
    SELECT l_orderkey, sum(${REVENUE}) AS revenue, o_orderdate, o_shippriority
    FROM customer JOIN orders ON c_custkey = o_custkey JOIN lineitem ON o_orderkey = l_orderkey
    WHERE c_mktsegment = 'BUILDING' AND o_orderdate < DATE '1995-03-15'
      AND l_shipdate > DATE '1995-03-15'
    GROUP BY ALL ORDER BY revenue DESC, o_orderdate LIMIT 10`,
  q04: () => `
    SELECT o_orderpriority, count(*) AS order_count FROM orders
    WHERE ${during("o_orderdate", "1993-07-01", 3)}
      AND o_orderkey IN (SELECT l_orderkey FROM lineitem WHERE l_commitdate < l_receiptdate)
    GROUP BY ALL ORDER BY o_orderpriority`,
  q05: () => `
    SELECT n_name, sum(${REVENUE}) AS revenue
    FROM customer JOIN orders ON c_custkey = o_custkey JOIN lineitem ON o_orderkey = l_orderkey
      JOIN supplier ON l_suppkey = s_suppkey AND c_nationkey = s_nationkey
      JOIN nation ON s_nationkey = n_nationkey JOIN region ON n_regionkey = r_regionkey
    WHERE r_name = 'ASIA' AND ${during("o_orderdate", "1994-01-01", 12)}
    GROUP BY ALL ORDER BY revenue DESC`,
  q06: () => `
    SELECT sum(l_extendedprice * l_discount) AS revenue FROM lineitem
    WHERE ${during("l_shipdate", "1994-01-01", 12)}
      AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24`,
  q07: () => `
    SELECT seller.n_name AS supp_nation, buyer.n_name AS cust_nation, year(l_shipdate) AS l_year,
      sum(${REVENUE}) AS revenue
    FROM lineitem JOIN supplier ON l_suppkey = s_suppkey JOIN orders ON l_orderkey = o_orderkey
      JOIN customer ON o_custkey = c_custkey
      JOIN nation seller ON s_nationkey = seller.n_nationkey
      JOIN nation buyer ON c_nationkey = buyer.n_nationkey
    WHERE seller.n_name IN ('FRANCE', 'GERMANY') AND buyer.n_name IN ('FRANCE', 'GERMANY')
      AND seller.n_name <> buyer.n_name AND ${during("l_shipdate", "1995-01-01", 24)}
    GROUP BY ALL ORDER BY supp_nation, cust_nation, l_year`,
  q08: () => `
    SELECT year(o_orderdate) AS o_year,
      sum(CASE WHEN seller.n_name = 'BRAZIL' THEN ${REVENUE} ELSE 0 END) / sum(${REVENUE}) AS mkt_share
    FROM part JOIN lineitem ON p_partkey = l_partkey JOIN supplier ON l_suppkey = s_suppkey
      JOIN orders ON l_orderkey = o_orderkey JOIN customer ON o_custkey = c_custkey
      JOIN nation buyer ON c_nationkey = buyer.n_nationkey
      JOIN region ON buyer.n_regionkey = r_regionkey
      JOIN nation seller ON s_nationkey = seller.n_nationkey
    WHERE r_name = 'AMERICA' AND p_type = 'ECONOMY ANODIZED STEEL'
      AND ${during("o_orderdate", "1995-01-01", 24)}
    GROUP BY ALL ORDER BY o_year`,
  q09: () => `
    SELECT n_name AS nation, year(o_orderdate) AS o_year,
      sum(${REVENUE} - ps_supplycost * l_quantity) AS sum_profit
    FROM part JOIN lineitem ON p_partkey = l_partkey
      JOIN partsupp ON l_partkey = ps_partkey AND l_suppkey = ps_suppkey
      JOIN supplier ON l_suppkey = s_suppkey JOIN orders ON l_orderkey = o_orderkey
      JOIN nation ON s_nationkey = n_nationkey
    WHERE p_name LIKE '%green%' GROUP BY ALL ORDER BY n_name, o_year DESC`,
  q10: () => `
    SELECT c_custkey, c_name, sum(${REVENUE}) AS revenue, c_acctbal, n_name, c_address, c_phone, c_comment
    FROM customer JOIN orders ON c_custkey = o_custkey JOIN lineitem ON o_orderkey = l_orderkey
      JOIN nation ON c_nationkey = n_nationkey
    WHERE l_returnflag = 'R' AND ${during("o_orderdate", "1993-10-01", 3)}
    GROUP BY ALL ORDER BY revenue DESC LIMIT 20`,
  q11: (scale) => `
    WITH stock AS (
      SELECT ps_partkey, sum(ps_supplycost * ps_availqty) AS value
      FROM partsupp JOIN supplier ON ps_suppkey = s_suppkey JOIN nation ON s_nationkey = n_nationkey
      WHERE n_name = 'GERMANY' GROUP BY ALL)
    SELECT * FROM stock WHERE value > (SELECT sum(value) * ${importantShare(scale)} FROM stock)
    ORDER BY value DESC, ps_partkey`,
  q12: () => `
    SELECT l_shipmode,
      count(*) FILTER (o_orderpriority IN ('1-URGENT', '2-HIGH')) AS high_line_count,
      count(*) FILTER (o_orderpriority NOT IN ('1-URGENT', '2-HIGH')) AS low_line_count
    FROM orders JOIN lineitem ON o_orderkey = l_orderkey
    WHERE l_shipmode IN ('MAIL', 'SHIP') AND l_commitdate < l_receiptdate
      AND l_shipdate < l_commitdate AND ${during("l_receiptdate", "1994-01-01", 12)}
    GROUP BY ALL ORDER BY l_shipmode`,
  q13: () => `
    SELECT c_count, count(*) AS custdist FROM (
      SELECT c_custkey, count(o_orderkey) AS c_count FROM customer
      LEFT JOIN orders ON c_custkey = o_custkey AND o_comment NOT LIKE '%special%requests%'
      GROUP BY ALL)
    GROUP BY ALL ORDER BY custdist DESC, c_count DESC`,
  q14: () => `
    SELECT 100 * sum(CASE WHEN p_type LIKE 'PROMO%' THEN ${REVENUE} ELSE 0 END) / sum(${REVENUE})
      AS promo_revenue
    FROM lineitem JOIN part ON l_partkey = p_partkey WHERE ${during("l_shipdate", "1995-09-01", 1)}`,
  q15: () => `
    WITH takings AS MATERIALIZED (
      SELECT l_suppkey, sum(${REVENUE}) AS total_revenue FROM lineitem
      WHERE ${during("l_shipdate", "1996-01-01", 3)} GROUP BY ALL)
    SELECT s_suppkey, s_name, s_address, s_phone, total_revenue
    FROM supplier JOIN takings ON s_suppkey = l_suppkey
    WHERE total_revenue = (SELECT max(total_revenue) FROM takings) ORDER BY s_suppkey`,
  q16: () => `
    SELECT p_brand, p_type, p_size, count(DISTINCT ps_suppkey) AS supplier_cnt
    FROM partsupp JOIN part ON ps_partkey = p_partkey
    WHERE p_brand <> 'Brand#45' AND p_type NOT LIKE 'MEDIUM POLISHED%'
      AND p_size IN (49, 14, 23, 45, 19, 3, 36, 9)
      AND ps_suppkey NOT IN (SELECT s_suppkey FROM supplier WHERE s_comment LIKE '%Customer%Complaints%')
    GROUP BY ALL ORDER BY supplier_cnt DESC, p_brand, p_type, p_size`,
  q17: () => `
    SELECT sum(l_extendedprice) / 7 AS avg_yearly FROM (
      SELECT l_extendedprice FROM lineitem JOIN part ON l_partkey = p_partkey
      WHERE p_brand = 'Brand#23' AND p_container = 'MED BOX'
      QUALIFY l_quantity < 0.2 * avg(l_quantity) OVER (PARTITION BY l_partkey))`,
  q18: () => `
    SELECT c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, sum_quantity
    FROM customer JOIN orders ON c_custkey = o_custkey JOIN (
      SELECT l_orderkey, sum(l_quantity) AS sum_quantity FROM lineitem
      GROUP BY ALL HAVING sum_quantity > 300) ON o_orderkey = l_orderkey
    ORDER BY o_totalprice DESC, o_orderdate LIMIT 100`,
  q19: () => `
    SELECT sum(${REVENUE}) AS revenue FROM lineitem JOIN part ON l_partkey = p_partkey
    WHERE l_shipmode IN ('AIR', 'AIR REG') AND l_shipinstruct = 'DELIVER IN PERSON' AND (
      p_brand = 'Brand#12' AND p_container IN ('SM CASE', 'SM BOX', 'SM PACK', 'SM PKG')
        AND l_quantity BETWEEN 1 AND 11 AND p_size BETWEEN 1 AND 5
      OR p_brand = 'Brand#23' AND p_container IN ('MED BAG', 'MED BOX', 'MED PKG', 'MED PACK')
        AND l_quantity BETWEEN 10 AND 20 AND p_size BETWEEN 1 AND 10
      OR p_brand = 'Brand#34' AND p_container IN ('LG CASE', 'LG BOX', 'LG PACK', 'LG PKG')
        AND l_quantity BETWEEN 20 AND 30 AND p_size BETWEEN 1 AND 15)`,
  q20: () => `
    SELECT s_name, s_address FROM supplier JOIN nation ON s_nationkey = n_nationkey
    WHERE n_name = 'CANADA' AND s_suppkey IN (
      SELECT ps_suppkey FROM partsupp
      WHERE ps_partkey IN (SELECT p_partkey FROM part WHERE p_name LIKE 'forest%')
        AND ps_availqty > (
          SELECT 0.5 * sum(l_quantity) FROM lineitem
          WHERE l_partkey = ps_partkey AND l_suppkey = ps_suppkey
            AND ${during("l_shipdate", "1994-01-01", 12)}))
    ORDER BY s_name`,
  q21: () => `
    SELECT s_name, count(*) AS numwait
    FROM supplier JOIN lineitem mine ON s_suppkey = l_suppkey JOIN orders ON l_orderkey = o_orderkey
      JOIN nation ON s_nationkey = n_nationkey
    WHERE n_name = 'SAUDI ARABIA' AND o_orderstatus = 'F' AND l_commitdate < l_receiptdate
      AND EXISTS (
        FROM lineitem other WHERE other.l_orderkey = mine.l_orderkey AND other.l_suppkey <> mine.l_suppkey)
      AND NOT EXISTS (
        FROM lineitem other WHERE other.l_orderkey = mine.l_orderkey AND other.l_suppkey <> mine.l_suppkey
          AND other.l_commitdate < other.l_receiptdate)
    GROUP BY ALL ORDER BY numwait DESC, s_name LIMIT 100`,
  q22: () => `
    WITH solvent AS (
      SELECT c_custkey, c_acctbal, c_phone[1:2] AS cntrycode FROM customer
      WHERE cntrycode IN ('13', '31', '23', '29', '30', '18', '17') AND c_acctbal > 0)
    SELECT cntrycode, count(*) AS numcust, sum(c_acctbal) AS totacctbal
    FROM solvent ANTI JOIN orders ON c_custkey = o_custkey
    WHERE c_acctbal > (SELECT avg(c_acctbal) FROM solvent) GROUP BY ALL ORDER BY cntrycode`,
};
