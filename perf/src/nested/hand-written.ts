/** The `adl` tasks as one would write them with no library: a loop over row objects. */
import { type CollisionEvent, type Jet, type Lepton, type Momentum, Z_MASS } from "./events.ts";
import { type ADL_TASKS, BINNING, TOP_MASS } from "./tasks.ts";

/** Gives the counts of each histogram, from underflow to overflow. */
type Loop = (events: readonly CollisionEvent[]) => number[][];

type Transverse = Pick<Momentum, "px" | "py">;

const { bins } = BINNING;
const [LOW, HIGH] = BINNING.range;

function emptyCounts(): number[] {
  return new Array<number>(bins + 2).fill(0);
}

function fill(counts: number[], value: number): void {
  if (value < LOW) counts[0]!++;
  else if (value >= HIGH) counts[bins + 1]!++;
  else counts[1 + Math.floor(((value - LOW) * bins) / (HIGH - LOW))]!++;
}

// `Math.hypot` guards against overflow at several times the cost, which would flatter the engines.
const hypot = (x: number, y: number): number => Math.sqrt(x * x + y * y);
const pt = (p: Transverse): number => hypot(p.px, p.py);
const phi = (p: Transverse): number => Math.atan2(p.py, p.px);
const eta = (p: Momentum): number => Math.asinh(p.pz / pt(p));

function add(a: Momentum, b: Momentum): Momentum {
  return { px: a.px + b.px, py: a.py + b.py, pz: a.pz + b.pz, e: a.e + b.e };
}

function mass({ px, py, pz, e }: Momentum): number {
  return Math.sqrt(Math.max(0, e * e - px * px - py * py - pz * pz));
}

function deltaR(a: Momentum, b: Momentum): number {
  const turn = phi(a) - phi(b);
  return hypot(eta(a) - eta(b), turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI)));
}

function hasZCandidate(muons: readonly Lepton[]): boolean {
  for (let i = 0; i < muons.length; i++) {
    for (let j = i + 1; j < muons.length; j++) {
      if (muons[i]!.charge === muons[j]!.charge) continue;
      const pairMass = mass(add(muons[i]!, muons[j]!));
      if (pairMass > 60 && pairMass < 120) return true;
    }
  }
  return false;
}

function topCandidate(jets: readonly Jet[]): [Jet, Jet, Jet] | undefined {
  let best: [Jet, Jet, Jet] | undefined;
  let least = Infinity;
  for (let i = 0; i < jets.length; i++) {
    for (let j = i + 1; j < jets.length; j++) {
      for (let k = j + 1; k < jets.length; k++) {
        const distance = Math.abs(mass(add(add(jets[i]!, jets[j]!), jets[k]!)) - TOP_MASS);
        if (distance >= least) continue;
        least = distance;
        best = [jets[i]!, jets[j]!, jets[k]!];
      }
    }
  }
  return best;
}

/** The hardest lepton outside the pair that is most like a Z boson, if there is such a pair. */
function thirdLepton({ electrons, muons }: CollisionEvent): Lepton | undefined {
  const leptons = [...electrons, ...muons];
  let pair: Lepton[] | undefined;
  let least = Infinity;
  for (const flavour of [electrons, muons]) {
    for (let i = 0; i < flavour.length; i++) {
      for (let j = i + 1; j < flavour.length; j++) {
        if (flavour[i]!.charge === flavour[j]!.charge) continue;
        const distance = Math.abs(mass(add(flavour[i]!, flavour[j]!)) - Z_MASS);
        if (distance >= least) continue;
        least = distance;
        pair = [flavour[i]!, flavour[j]!];
      }
    }
  }
  if (pair === undefined) return undefined;
  let hardest: Lepton | undefined;
  for (const lepton of leptons) {
    if (!pair.includes(lepton) && (hardest === undefined || pt(lepton) > pt(hardest)))
      hardest = lepton;
  }
  return hardest;
}

export const HAND_WRITTEN: Readonly<Record<keyof typeof ADL_TASKS, Loop>> = {
  adl1(events) {
    const counts = emptyCounts();
    for (const { met } of events) fill(counts, pt(met));
    return [counts];
  },
  adl2(events) {
    const counts = emptyCounts();
    for (const { jets } of events) for (const jet of jets) fill(counts, pt(jet));
    return [counts];
  },
  adl3(events) {
    const counts = emptyCounts();
    for (const { jets } of events)
      for (const jet of jets) if (Math.abs(eta(jet)) < 1) fill(counts, pt(jet));
    return [counts];
  },
  adl4(events) {
    const counts = emptyCounts();
    for (const { jets, met } of events)
      if (jets.filter((jet) => pt(jet) > 40).length >= 2) fill(counts, pt(met));
    return [counts];
  },
  adl5(events) {
    const counts = emptyCounts();
    for (const { muons, met } of events) if (hasZCandidate(muons)) fill(counts, pt(met));
    return [counts];
  },
  adl6(events) {
    const [pts, btags] = [emptyCounts(), emptyCounts()];
    for (const { jets } of events) {
      const triple = topCandidate(jets);
      if (triple === undefined) continue;
      const [a, b, c] = triple;
      fill(pts, pt(add(add(a, b), c)));
      fill(btags, Math.max(a.btag, b.btag, c.btag));
    }
    return [pts, btags];
  },
  adl7(events) {
    const counts = emptyCounts();
    for (const { jets, muons, electrons } of events) {
      let sum = 0;
      for (const jet of jets) {
        const isNear = (lepton: Lepton): boolean => pt(lepton) > 10 && deltaR(jet, lepton) < 0.4;
        if (pt(jet) > 30 && !muons.some(isNear) && !electrons.some(isNear)) sum += pt(jet);
      }
      fill(counts, sum);
    }
    return [counts];
  },
  adl8(events) {
    const counts = emptyCounts();
    for (const event of events) {
      if (event.electrons.length + event.muons.length < 3) continue;
      const lepton = thirdLepton(event);
      if (lepton === undefined) continue;
      const { met } = event;
      fill(counts, Math.sqrt(2 * pt(lepton) * pt(met) * (1 - Math.cos(phi(lepton) - phi(met)))));
    }
    return [counts];
  },
};
