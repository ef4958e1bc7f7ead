/**
 * Analyses of collision events, written once for every backend. The `adl` tasks are those of the
 * IRIS-HEP benchmarks of analysis description languages.
 */
import {
  type DataFrame,
  type Expr,
  iterate,
  list,
  type ListDtype,
  lit,
  type Schema,
  struct,
  type StructDtype,
} from "@isoframe/standard";
import { type EVENT_SCHEMA, Z_MASS } from "./events.ts";

const DIRECTED = { pt: "float64", eta: "float64", phi: "float64" } as const;

/** Events with their simulated particles, of which `parent` is a position in the same list, or -1. */
export const SIMULATION_SCHEMA = {
  event: "int32",
  electrons: list(struct({ ...DIRECTED, charge: "int32" })),
  particles: list(struct({ ...DIRECTED, pdgId: "int32", parent: "int32" })),
} as const;

export type Events = DataFrame<typeof EVENT_SCHEMA>;
export type Simulation = DataFrame<typeof SIMULATION_SCHEMA>;

/** Gives a column for each quantity that it measures, with one value or a list of them in a row. */
export type Task<Input> = (events: Input) => DataFrame;

export const BINNING = { bins: 20, range: [0, 200] } as const;
export const TOP_MASS = 172.5;

const ELECTRON_ID = 11;
const W_BOSON_ID = 24;
const MAX_GENERATIONS = 16;

type Quantity = Expr<"float64">;

/** Any record that has these fields, stored or computed. */
interface Having<Name extends string> {
  readonly field: (name: Name) => Quantity;
}

type Momentum = Having<"px" | "py" | "pz" | "e">;
type Charged = { readonly field: (name: "charge") => Expr<"int32"> };

const square = (value: Quantity): Quantity => value.mul(value);
const hypot = (x: Quantity, y: Quantity): Quantity => square(x).add(square(y)).sqrt();

const pt = (p: Having<"px" | "py">): Quantity => hypot(p.field("px"), p.field("py"));
const phi = (p: Having<"px" | "py">): Quantity => p.field("py").atan2(p.field("px"));
const eta = (p: Having<"px" | "py" | "pz">): Quantity => p.field("pz").div(pt(p)).asinh();

/** The computed fields of anything that has a momentum. */
const KINEMATICS = { pt, eta, phi };

/** The momentum of several particles together. */
function total(...parts: readonly Momentum[]): Momentum {
  return { field: (name) => parts.map((part) => part.field(name)).reduce((a, b) => a.add(b)) };
}

function mass(...parts: readonly Momentum[]): Quantity {
  const sum = total(...parts);
  const squared = square(sum.field("e"))
    .sub(square(sum.field("px")))
    .sub(square(sum.field("py")))
    .sub(square(sum.field("pz")));
  return squared.clip(0, null).sqrt();
}

function deltaPhi(a: Having<"phi">, b: Having<"phi">): Quantity {
  const difference = a.field("phi").sub(b.field("phi"));
  return difference.sub(
    difference
      .div(2 * Math.PI)
      .round()
      .mul(2 * Math.PI),
  );
}

function deltaR(a: Having<"eta" | "phi">, b: Having<"eta" | "phi">): Quantity {
  return hypot(a.field("eta").sub(b.field("eta")), deltaPhi(a, b));
}

function transverseMass(a: Having<"pt" | "phi">, b: Having<"pt" | "phi">): Quantity {
  const opening = lit(1).sub(a.field("phi").sub(b.field("phi")).cos());
  return a.field("pt").mul(2).mul(b.field("pt")).mul(opening).sqrt();
}

const areOpposite = (a: Charged, b: Charged): Expr<"bool"> =>
  a.field("charge").ne(b.field("charge"));

type Floats<Name extends string> = Record<Name, "float64">;
type Particles<Own extends Schema> = ListDtype<
  StructDtype<Floats<"px" | "py" | "pz" | "e"> & Own, Floats<keyof typeof KINEMATICS>>
>;

type KinematicEvents = DataFrame<{
  event: "int32";
  met: StructDtype<Floats<"px" | "py">, Floats<"pt" | "phi">>;
  jets: Particles<{ btag: "float64" }>;
  muons: Particles<{ charge: "int32" }>;
  electrons: Particles<{ charge: "int32" }>;
}>;

/** The same events, in which `pt`, `eta` and `phi` can be read as if they were stored. */
const withKinematics = (events: Events): KinematicEvents =>
  events.assign(({ met, jets, muons, electrons }) => ({
    met: met.withComputed({ pt, phi }),
    jets: jets.withComputed(KINEMATICS),
    muons: muons.withComputed(KINEMATICS),
    electrons: electrons.withComputed(KINEMATICS),
  }));

const adl1: Task<Events> = (events) =>
  withKinematics(events).select(({ met }) => ({ adl1: met.field("pt") }));

const adl2: Task<Events> = (events) =>
  withKinematics(events).select(({ jets }) => ({ adl2: jets.field("pt") }));

const adl3: Task<Events> = (events) =>
  withKinematics(events).select(({ jets }) => ({
    adl3: jets.list.filter((jet) => jet.field("eta").abs().lt(1)).field("pt"),
  }));

const adl4: Task<Events> = (events) =>
  withKinematics(events)
    .filter(({ jets }) =>
      jets.list
        .filter((jet) => jet.field("pt").gt(40))
        .list.len()
        .ge(2),
    )
    .select(({ met }) => ({ adl4: met.field("pt") }));

const adl5: Task<Events> = (events) =>
  withKinematics(events)
    .filter(({ muons }) =>
      muons.list
        .combinations(2, (a, b) => {
          const pairMass = mass(a, b);
          return areOpposite(a, b).and(pairMass.gt(60)).and(pairMass.lt(120));
        })
        .list.any(),
    )
    .select(({ met }) => ({ adl5: met.field("pt") }));

const adl6: Task<Events> = (events) =>
  events
    .filter(({ jets }) => jets.list.len().ge(3))
    .select(({ jets }) => ({
      top: jets.list
        .combinations(3, (a, b, c) => struct({ a, b, c }))
        .list.minBy((triple) =>
          mass(...membersOf(triple))
            .sub(TOP_MASS)
            .abs(),
        ),
    }))
    .select(({ top }) => ({
      adl6_pt: pt(total(...membersOf(top))),
      adl6_btag: list(membersOf(top).map((jet) => jet.field("btag"))).list.max(),
    }));

function membersOf<Member>(triple: {
  readonly field: (name: "a" | "b" | "c") => Member;
}): Member[] {
  return [triple.field("a"), triple.field("b"), triple.field("c")];
}

const adl7: Task<Events> = (events) =>
  withKinematics(events).select(({ jets, muons, electrons }) => {
    const leptons = muons.list.concat(electrons).list.filter((lepton) => lepton.field("pt").gt(10));
    const isolated = jets.list
      .filter((jet) => jet.field("pt").gt(30))
      .list.filter((jet) => leptons.list.any((lepton) => deltaR(jet, lepton).lt(0.4)).not());
    return { adl7: isolated.field("pt").list.sum() };
  });

const adl8: Task<Events> = (events) =>
  withKinematics(events)
    .filter(({ electrons, muons }) => electrons.list.len().add(muons.list.len()).ge(3))
    .select(({ electrons, muons, met }) => {
      const leptons = electrons.list
        .concat(muons)
        .list.map((lepton, at) => struct({ lepton, at, isMuon: at.ge(electrons.list.len()) }));
      const boson = leptons.list
        .combinations(2, (a, b) =>
          struct({
            first: a.field("at"),
            second: b.field("at"),
            mass: mass(a.field("lepton"), b.field("lepton")),
            isCandidate: areOpposite(a.field("lepton"), b.field("lepton")).and(
              a.field("isMuon").eq(b.field("isMuon")),
            ),
          }),
        )
        .list.filter((pair) => pair.field("isCandidate"))
        .list.minBy((pair) => pair.field("mass").sub(Z_MASS).abs());
      const third = leptons.list
        .filter((one) =>
          one
            .field("at")
            .ne(boson.field("first"))
            .and(one.field("at").ne(boson.field("second"))),
        )
        .field("lepton")
        .list.maxBy((lepton) => lepton.field("pt"));
      return { adl8: transverseMass(third, met) };
    })
    .dropNulls();

const electronPairMass: Task<Events> = (events) =>
  events.select(({ electrons }) => ({ zee_mass: electrons.list.combinations(2, mass) }));

const matchedPtDifference: Task<Simulation> = (events) =>
  events.select(({ electrons, particles }) => {
    const simulated = particles.list.filter((particle) =>
      particle.field("pdgId").abs().eq(ELECTRON_ID),
    );
    const matched = electrons
      .withComputed({
        matches: (electron) =>
          simulated.list.filter((particle) => deltaR(electron, particle).lt(0.1)),
      })
      .withComputed({ hasMatch: (electron) => electron.field("matches").list.len().gt(0) })
      .list.filter((electron) => electron.field("hasMatch"));
    return {
      matched_pt_difference: matched.list.map((electron) =>
        electron.field("pt").sub(electron.field("matches").list.first().field("pt")),
      ),
    };
  });

const ptOfElectronsFromW: Task<Simulation> = (events) =>
  events.select(({ particles }) => {
    const isW = (at: Expr<"int32">): Expr<"bool"> =>
      particles.list.get(at).field("pdgId").abs().eq(W_BOSON_ID);
    const electrons = particles.list
      .filter((particle) => particle.field("pdgId").abs().eq(ELECTRON_ID))
      .list.filter((electron) =>
        iterate(electron.field("parent"), (at) => particles.list.get(at).field("parent"), {
          while: (at) => at.ge(0).and(isW(at).not()),
          maxSteps: MAX_GENERATIONS,
        }).ge(0),
      );
    return { from_w_pt: electrons.field("pt") };
  });

export const ADL_TASKS = { adl1, adl2, adl3, adl4, adl5, adl6, adl7, adl8 };

/** The tasks on frames of `EVENT_SCHEMA`. */
export const EVENT_TASKS = { ...ADL_TASKS, zee_mass: electronPairMass };

/** The tasks on frames of `SIMULATION_SCHEMA`. */
export const SIMULATION_TASKS = {
  matched_pt_difference: matchedPtDifference,
  from_w_pt: ptOfElectronsFromW,
};

/** A histogram of each column of a task's result. `collectAll` computes what they share once. */
export function histogramsOf(values: DataFrame): DataFrame[] {
  return values.columnNames.map((name) => values.histogram(name, BINNING));
}
