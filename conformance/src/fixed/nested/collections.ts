/** Which lists move together, and which are ambiguous. */
import type { DataFrame, Expr } from "@isoframe/standard";
import { type Check, gives, holds, throws } from "../checks.ts";
import { api, awaited, col, lit, table, when } from "../stand-ins.ts";
import { nested } from "./define.ts";

const [jets, other, x, y] = [col("jets"), col("other"), col("x"), col("y")];
const [pt, eta] = [jets.field("pt"), jets.field("eta")];

/** The lists have equal lengths, so that only how they were built can tell them apart. */
const frame = table({
  id: [1],
  jets: [
    [
      { pt: 10, eta: 1 },
      { pt: 20, eta: 2 },
    ],
  ],
  other: [[100, 200]],
});
const split = frame.assign({ x: pt, y: eta.mul(2) });
const above = (limit: number): Expr => jets.list.filter((jet) => jet.field("pt").gt(limit));
const hard = above(10);

/** Each call writes the filter afresh, as a user's function of expressions does. */
const kept = (limit: () => Expr): Expr => other.list.filter((value) => value.gt(limit()));
const summed = (): Expr => pt.list.fold(0, (sum, value) => sum.add(value));
const doubled = (): Expr => api.iterate(col("id"), (state) => state.mul(2), { maxSteps: 2 });

function ambiguous(expression: Expr, from: DataFrame = frame): Check {
  return throws(from.select(expression), "AmbiguousIterationError", ".list.");
}

function pairs(expression: Expr, expected: unknown[], from: DataFrame = frame): Check {
  return holds(from.select({ result: expression }), { result: [expected] });
}

export const nestedCollectionTests = [
  nested(
    "ambiguous/different-columns",
    "nested.collections",
    throws(frame.select(pt.add(other)), "AmbiguousIterationError", "list.map", '"other"'),
    throws(frame.col("jets").field("pt").lt(frame.col("other")), "AmbiguousIterationError"),
    ambiguous(when(pt.gt(0), other).otherwise(0)),
    ambiguous(api.maxHorizontal(pt, other)),
    ambiguous(other.add(lit([1, 2]))),
    ambiguous(jets.list.filter(other.gt(0))),
  ),
  nested(
    "ambiguous/different-filters",
    "nested.collections",
    ambiguous(above(0).field("pt").add(pt)),
    ambiguous(above(0).field("pt").add(above(1).field("pt"))),
    ambiguous(pt.list.filter(pt.gt(0)).add(pt.list.filter(eta.gt(0)))),
    ambiguous(x.add(y), frame.assign({ x: above(0).field("pt"), y: pt })),
  ),
  nested(
    "ambiguous/reordered",
    "nested.collections",
    ambiguous(other.list.sortBy((value) => value.neg()).add(other)),
    ambiguous(other.list.concat(other).add(other)),
    ambiguous(other.list.combinations(1, (value) => value).add(other)),
  ),
  nested(
    "ambiguous/across-steps",
    "nested.collections",
    ambiguous(x.add(pt), split.assign({ jets: jets.list.sortBy((jet) => jet.field("pt").neg()) })),
    ambiguous(x.add(other), frame.join(frame.select("id", { x: other }), { on: "id" })),
    ambiguous(x.add(y), api.concat([split, frame.assign({ x: pt, y: other })])),
  ),
  nested(
    "ambiguous/inner-lists",
    "nested.collections",
    ambiguous(x.field("p").add(x.field("q")), table({ x: [[{ p: [1], q: [2] }]] })),
    ambiguous(
      x.list.map((row) => x.list.map((again) => row.add(again))),
      table({ x: [[[1]]] }),
    ),
    ambiguous(
      x.list.combinations(2, (row, next) => row.add(next)),
      table({ x: [[[1]]] }),
    ),
    ambiguous(
      x.list.fold(x.list.first(), (state, row) => state.add(row)),
      table({ x: [[[1]]] }),
    ),
  ),
  nested(
    "together/one-column",
    "nested.collections",
    pairs(pt.add(col("jets").field("pt")), [20, 40]),
    pairs(pt.add(jets.list.map((jet) => jet.field("eta").neg())), [9, 18]),
    pairs(
      jets
        .withComputed({ twice: (jet) => jet.field("eta").mul(2) })
        .field("twice")
        .add(pt),
      [12, 24],
    ),
    gives(
      awaited(
        frame.col("jets").field("pt").add(frame.col("jets").field("eta")).collect(),
      ).toValues(),
      [[11, 22]],
    ),
  ),
  nested(
    "together/same-filter",
    "nested.collections",
    pairs(above(10).field("pt").add(above(10).field("eta")), [22]),
    pairs(x.add(y), [22], frame.assign({ x: hard.field("pt"), y: hard.field("eta") })),
  ),
  nested(
    "together/same-filter-written-twice",
    "nested.collections",
    pairs(x.add(y), [22], frame.assign({ x: above(10).field("pt"), y: above(10).field("eta") })),
  ),
  nested(
    "together/filter-by-reduction-written-twice",
    "nested.collections",
    pairs(kept(() => col("id").max().mul(100)).add(kept(() => col("id").max().mul(100))), [400]),
    ambiguous(kept(() => col("id").max()).add(kept(() => col("id").min()))),
  ),
  nested(
    "together/filter-by-loop-written-twice",
    "nested.collections",
    pairs(kept(summed).add(kept(summed)), [200, 400]),
    pairs(kept(doubled).add(kept(doubled)), [200, 400]),
    ambiguous(kept(summed).add(kept(() => pt.list.fold(0, (_, value) => value.add(value))))),
  ),
  nested(
    "together/across-steps",
    "nested.collections",
    ...[
      split,
      split.filter(col("id").gt(0)).sort("id"),
      split.rename({ x: "y", y: "x" }),
      table({ id: [1] }).join(split, { on: "id" }),
    ].map((from) => pairs(x.add(y).sub(pt), [2, 4], from)),
  ),
  nested(
    "together/inner-lists",
    "nested.collections",
    pairs(
      x.list.map((row) => row.add(row.mul(2))),
      [[3], []],
      table({ x: [[[1], []]] }),
    ),
    pairs(x.field("p").mul(x.field("w")), [[2, 4]], table({ x: [[{ p: [1, 2], w: 2 }]] })),
  ),
];
