/**
 * The analyst's process. It has the schema of the events and none of their data, and prints its
 * analysis as JSON:
 *
 *     npx tsx analyse.ts | npx tsx run.ts > mass-peak.svg
 */
import { type Expr, scan, serialize } from "isoframe";
import { EVENT_SCHEMA } from "./events.ts";

type Quantity = Expr<"float64">;
type Having<Name extends string> = { readonly field: (name: Name) => Quantity };
type Momentum = Having<"px" | "py" | "pz" | "energy">;

const square = (value: Quantity): Quantity => value.mul(value);

const pt = (p: Having<"px" | "py">): Quantity =>
  square(p.field("px"))
    .add(square(p.field("py")))
    .sqrt();

/** An electron's own mass is too small to matter. */
const energy = (p: Having<"px" | "py" | "pz">): Quantity =>
  square(pt(p))
    .add(square(p.field("pz")))
    .sqrt();

function mass(a: Momentum, b: Momentum): Quantity {
  const total = (name: "px" | "py" | "pz" | "energy"): Quantity =>
    square(a.field(name).add(b.field(name)));
  return total("energy").sub(total("px")).sub(total("py")).sub(total("pz")).sqrt();
}

const masses = scan("events", EVENT_SCHEMA)
  .select(({ electrons }) => ({
    pairs: electrons
      .withComputed({ pt, energy })
      .list.filter((electron) => electron.field("pt").gt(10))
      .list.combinations(2),
  }))
  .histogram(
    ({ pairs }) =>
      pairs.list
        .filter((pair) => pair.field("charge").list.sum().eq(0))
        .list.map((pair) => mass(pair.list.get(0), pair.list.get(1))),
    { bins: 60, range: [60, 120] },
  );

console.log(serialize(masses));
