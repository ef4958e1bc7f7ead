import type { DataFrame } from "@isoframe/standard";

/** The eight tables of TPC-H, with its decimals as floats. */
export const SCHEMAS = {
  region: { r_regionkey: "int32", r_name: "string", r_comment: "string" },
  nation: { n_nationkey: "int32", n_name: "string", n_regionkey: "int32", n_comment: "string" },
  supplier: {
    s_suppkey: "int32",
    s_name: "string",
    s_address: "string",
    s_nationkey: "int32",
    s_phone: "string",
    s_acctbal: "float64",
    s_comment: "string",
  },
  customer: {
    c_custkey: "int32",
    c_name: "string",
    c_address: "string",
    c_nationkey: "int32",
    c_phone: "string",
    c_acctbal: "float64",
    c_mktsegment: "string",
    c_comment: "string",
  },
  part: {
    p_partkey: "int32",
    p_name: "string",
    p_mfgr: "string",
    p_brand: "string",
    p_type: "string",
    p_size: "int32",
    p_container: "string",
    p_retailprice: "float64",
    p_comment: "string",
  },
  partsupp: {
    ps_partkey: "int32",
    ps_suppkey: "int32",
    ps_availqty: "int32",
    ps_supplycost: "float64",
    ps_comment: "string",
  },
  orders: {
    o_orderkey: "int32",
    o_custkey: "int32",
    o_orderstatus: "string",
    o_totalprice: "float64",
    o_orderdate: "date",
    o_orderpriority: "string",
    o_clerk: "string",
    o_shippriority: "int32",
    o_comment: "string",
  },
  lineitem: {
    l_orderkey: "int32",
    l_partkey: "int32",
    l_suppkey: "int32",
    l_linenumber: "int32",
    l_quantity: "float64",
    l_extendedprice: "float64",
    l_discount: "float64",
    l_tax: "float64",
    l_returnflag: "string",
    l_linestatus: "string",
    l_shipdate: "date",
    l_commitdate: "date",
    l_receiptdate: "date",
    l_shipinstruct: "string",
    l_shipmode: "string",
    l_comment: "string",
  },
} as const;

export type TableName = keyof typeof SCHEMAS;

export type Tables<Table = DataFrame> = Readonly<Record<TableName, Table>>;

/** The lines in `lineitem` at scale 1, near enough. */
export const LINES_PER_SCALE = 6_000_000;

/** A date as the days since 1970. */
export function dayOf(isoDate: string): number {
  return Date.parse(isoDate) / 86_400_000;
}

/** The share of all stock that makes a part important in query 11. It shrinks as parts multiply. */
export function importantShare(scale: number): number {
  return 0.0001 / Math.max(1, scale);
}
