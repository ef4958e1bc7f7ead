/** Seeded tables with the sizes, keys and distributions of TPC-H. They are not dbgen's rows. */
import { type Random, randomStream } from "../cases/random.ts";
import { type BenchTable, mapValues } from "../cases/table.ts";
import { dayOf, SCHEMAS, type TableName, type Tables } from "./schema.ts";
import * as vocabulary from "./vocabulary.ts";
import { type LinePlan, WITNESS_ORDERS, WITNESS_PARTS } from "./witnesses.ts";

/** Below this there are too few rows for every query to find some. */
export const SMALLEST_SCALE = 0.001;

const NATION_COUNT = Object.keys(vocabulary.NATIONS).length;
const SUPPLIERS_PER_PART = 4;
const FIRST_ORDER_DAY = dayOf("1992-01-01");
const LAST_ORDER_DAY = dayOf("1998-08-02");
/** The day on which the data is a snapshot: later shipments are still open. */
const TODAY = dayOf("1995-06-17");
const ARRAYS = { int32: Int32Array, date: Int32Array, float64: Float64Array };

type RowOf<Name extends TableName> = Record<keyof (typeof SCHEMAS)[Name], number | string>;

interface Generation {
  readonly random: Random;
  readonly counts: Readonly<Record<"suppliers" | "customers" | "parts" | "orders", number>>;
  add<Name extends TableName>(table: Name, row: RowOf<Name>): void;
}

const numbered = (prefix: string, key: number): string =>
  `${prefix}#${String(key).padStart(9, "0")}`;
const money = (random: Random, least: number, most: number): number =>
  random.between(100 * least, 100 * most) / 100;
const priceOf = (part: number): number => (90_000 + ((part * 7919) % 110_001)) / 100;

function phrase(random: Random, length: number, words = vocabulary.COMMENT_WORDS): string {
  return Array.from({ length }, () => random.pick(words)).join(" ");
}

function supplierOf(part: number, slot: number, suppliers: number): number {
  const stride = 1 + (Math.floor(part / suppliers) % Math.floor(suppliers / SUPPLIERS_PER_PART));
  return ((part - 1 + slot * stride) % suppliers) + 1;
}

function contactOf(
  random: Random,
  key: number,
): { nation: number; address: string; phone: string } {
  const nation = key <= NATION_COUNT ? key - 1 : random.between(0, NATION_COUNT - 1);
  const digits = [random.between(100, 999), random.between(100, 999), random.between(1000, 9999)];
  return {
    nation,
    address: `${random.between(1, 9999)} ${phrase(random, 2, vocabulary.COLOURS)} road`,
    phone: [nation + 10, ...digits].join("-"),
  };
}

function addPlaces({ random, add }: Generation): void {
  vocabulary.REGIONS.forEach((name, key) =>
    add("region", { r_regionkey: key, r_name: name, r_comment: phrase(random, 8) }),
  );
  Object.entries(vocabulary.NATIONS).forEach(([name, region], key) =>
    add("nation", {
      n_nationkey: key,
      n_name: name,
      n_regionkey: region,
      n_comment: phrase(random, 8),
    }),
  );
}

function addTraders({ random, counts, add }: Generation): void {
  for (let key = 1; key <= counts.suppliers; key++) {
    const { nation, address, phone } = contactOf(random, key);
    add("supplier", {
      s_suppkey: key,
      s_name: numbered("Supplier", key),
      s_address: address,
      s_nationkey: nation,
      s_phone: phone,
      s_acctbal: money(random, -999, 9999),
      s_comment: key % 2000 === 10 ? `Customer ${phrase(random, 5)} Complaints` : phrase(random, 8),
    });
  }
  for (let key = 1; key <= counts.customers; key++) {
    const { nation, address, phone } = contactOf(random, key);
    add("customer", {
      c_custkey: key,
      c_name: numbered("Customer", key),
      c_address: address,
      c_nationkey: nation,
      c_phone: phone,
      c_acctbal: money(random, -999, 9999),
      c_mktsegment: random.pick(vocabulary.SEGMENTS),
      c_comment: phrase(random, 9),
    });
  }
}

function addParts({ random, counts, add }: Generation): void {
  for (let key = 1; key <= counts.parts; key++) {
    const maker = random.between(1, 5);
    add("part", {
      p_partkey: key,
      p_name: phrase(random, 5, vocabulary.COLOURS),
      p_mfgr: `Manufacturer#${maker}`,
      p_brand: `Brand#${maker}${random.between(1, 5)}`,
      p_type: random.pick(vocabulary.TYPES),
      p_size: random.between(1, 50),
      p_container: random.pick(vocabulary.CONTAINERS),
      p_retailprice: priceOf(key),
      p_comment: phrase(random, 2),
      ...WITNESS_PARTS[key],
    });
    for (let slot = 0; slot < SUPPLIERS_PER_PART; slot++) {
      add("partsupp", {
        ps_partkey: key,
        ps_suppkey: supplierOf(key, slot, counts.suppliers),
        ps_availqty: random.between(1, 9999),
        ps_supplycost: money(random, 1, 1000),
        ps_comment: phrase(random, 12),
      });
    }
  }
}

function addLine(
  { random, counts, add }: Generation,
  order: { readonly key: number; readonly day: number },
  plan: LinePlan,
  position: number,
): { charge: number; isOpen: boolean } {
  const part = plan.part ?? random.between(1, counts.parts);
  const slot = plan.part === undefined ? random.between(0, SUPPLIERS_PER_PART - 1) : 0;
  const quantity = plan.quantity ?? random.between(1, 50);
  const price = Math.round(100 * quantity * priceOf(part)) / 100;
  const discount = random.between(0, 10) / 100;
  const tax = random.between(0, 8) / 100;
  const shipped = order.day + random.between(1, 121);
  const received = shipped + random.between(1, 30);
  add("lineitem", {
    l_orderkey: order.key,
    l_partkey: part,
    l_suppkey: supplierOf(part, slot, counts.suppliers),
    l_linenumber: position + 1,
    l_quantity: quantity,
    l_extendedprice: price,
    l_discount: discount,
    l_tax: tax,
    l_returnflag: received > TODAY ? "N" : random.pick(["A", "R"]),
    l_linestatus: shipped > TODAY ? "O" : "F",
    l_shipdate: shipped,
    l_commitdate:
      plan.late === undefined ? order.day + random.between(30, 90) : received - Number(plan.late),
    l_receiptdate: received,
    l_shipinstruct: plan.instruction ?? random.pick(vocabulary.INSTRUCTIONS),
    l_shipmode: plan.mode ?? random.pick(vocabulary.MODES),
    l_comment: phrase(random, 3),
  });
  return { charge: price * (1 - discount) * (1 + tax), isOpen: shipped > TODAY };
}

function addOrders(generation: Generation): void {
  const { random, counts, add } = generation;
  for (let at = 0; at < counts.orders; at++) {
    const witness = WITNESS_ORDERS[at];
    // As in TPC-H, a quarter of the keys are used, and every third customer never orders.
    const key = 32 * Math.floor(at / 8) + (at % 8) + 1;
    const customer =
      3 * random.between(0, Math.floor(counts.customers / 3) - 1) + random.between(1, 2);
    const day = witness ? dayOf(witness.date) : random.between(FIRST_ORDER_DAY, LAST_ORDER_DAY);
    const plans = witness?.lines ?? Array.from({ length: random.between(1, 7) }, () => ({}));
    const lines = plans.map((plan, position) => addLine(generation, { key, day }, plan, position));
    const open = lines.filter(({ isOpen }) => isOpen).length;
    add("orders", {
      o_orderkey: key,
      o_custkey: witness?.customer ?? customer,
      o_orderstatus: open === 0 ? "F" : open === lines.length ? "O" : "P",
      o_totalprice: Math.round(100 * lines.reduce((sum, { charge }) => sum + charge, 0)) / 100,
      o_orderdate: day,
      o_orderpriority: random.pick(vocabulary.PRIORITIES),
      o_clerk: numbered("Clerk", random.between(1, 1000)),
      o_shippriority: 0,
      o_comment: phrase(random, 7),
    });
  }
}

/** The eight tables. At scale 1, `lineitem` has about six million rows. */
export function generateTables(scale: number, seed: number): Tables<BenchTable> {
  const count = (atScaleOne: number): number =>
    Math.max(NATION_COUNT, Math.round(atScaleOne * Math.max(scale, SMALLEST_SCALE)));
  const values = mapValues(SCHEMAS, (schema) => mapValues(schema, (): unknown[] => []));
  const generation: Generation = {
    random: randomStream(seed, "tpch"),
    counts: {
      suppliers: count(10_000),
      customers: count(150_000),
      parts: count(200_000),
      orders: count(1_500_000),
    },
    add(table, row) {
      const columns = values[table]!;
      for (const name in row) columns[name]!.push(row[name]);
    },
  };
  for (const addRows of [addPlaces, addTraders, addParts, addOrders]) addRows(generation);

  return mapValues(SCHEMAS, (schema, table): BenchTable => {
    const columns = mapValues<keyof typeof ARRAYS | "string", ArrayLike<unknown>>(
      schema,
      (dtype, name) => {
        const column = values[table]![name]!;
        return dtype === "string" ? column : new ARRAYS[dtype](column as number[]);
      },
    );
    return { schema, columns };
  }) as Tables<BenchTable>;
}
