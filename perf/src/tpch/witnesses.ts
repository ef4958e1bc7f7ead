/**
 * Rows that meet the rarest conditions of the queries, so that none comes back empty at a small
 * scale. They rely on the first 25 suppliers and customers being one of each nation, and on a
 * part's first supplier having the part's own key.
 */
import { NATIONS } from "./vocabulary.ts";

export interface LinePlan {
  readonly part?: number;
  readonly quantity?: number;
  readonly late?: boolean;
  readonly mode?: string;
  readonly instruction?: string;
}

export interface OrderPlan {
  readonly customer: number;
  readonly date: string;
  readonly lines: readonly LinePlan[];
}

/** The key of a customer and a supplier in this nation, and of a part that the latter supplies. */
function from(nation: keyof typeof NATIONS): number {
  return Object.keys(NATIONS).indexOf(nation) + 1;
}

export const WITNESS_PARTS: Readonly<Record<number, object>> = {
  // Query 2.
  [from("FRANCE")]: { p_size: 15, p_type: "SMALL PLATED BRASS" },
  // Queries 8, 17 and 19.
  [from("BRAZIL")]: {
    p_type: "ECONOMY ANODIZED STEEL",
    p_mfgr: "Manufacturer#2",
    p_brand: "Brand#23",
    p_container: "MED BOX",
    p_size: 5,
  },
  // Queries 9 and 20.
  [from("CANADA")]: { p_name: "forest green moss fern sage" },
};

export const WITNESS_ORDERS: readonly OrderPlan[] = [
  // Queries 5, 9 and 20.
  {
    customer: from("CHINA"),
    date: "1994-03-01",
    lines: [{ part: from("CHINA") }, { part: from("CANADA"), quantity: 1 }],
  },
  // Query 7.
  { customer: from("GERMANY"), date: "1995-06-01", lines: [{ part: from("FRANCE") }] },
  // Queries 8, 17 and 19.
  {
    customer: from("CANADA"),
    date: "1995-06-01",
    lines: [1, 15, 50].map((quantity) => ({
      part: from("BRAZIL"),
      quantity,
      mode: "AIR",
      instruction: "DELIVER IN PERSON",
    })),
  },
  // Query 18.
  { customer: 1, date: "1996-01-01", lines: Array.from({ length: 7 }, () => ({ quantity: 48 })) },
  // Query 21.
  {
    customer: 2,
    date: "1993-01-01",
    lines: [
      { part: from("SAUDI ARABIA"), late: true },
      { part: from("ALGERIA"), late: false },
    ],
  },
];
