/** Collision events with jets, leptons and missing momentum, generated at any size from a seed. */
import { list, struct } from "@isoframe/standard";

export interface Momentum {
  readonly px: number;
  readonly py: number;
  readonly pz: number;
  readonly e: number;
}

export interface Jet extends Momentum {
  readonly btag: number;
}

export interface Lepton extends Momentum {
  readonly charge: number;
}

export interface CollisionEvent {
  readonly event: number;
  /** The momentum across the beam that no detected particle accounts for. */
  readonly met: { readonly px: number; readonly py: number };
  readonly jets: readonly Jet[];
  readonly muons: readonly Lepton[];
  readonly electrons: readonly Lepton[];
}

const MOMENTUM = { px: "float64", py: "float64", pz: "float64", e: "float64" } as const;

/** The dtypes of a `CollisionEvent`. */
export const EVENT_SCHEMA = {
  event: "int32",
  met: struct({ px: "float64", py: "float64" }),
  jets: list(struct({ ...MOMENTUM, btag: "float64" })),
  muons: list(struct({ ...MOMENTUM, charge: "int32" })),
  electrons: list(struct({ ...MOMENTUM, charge: "int32" })),
} as const;

/** In GeV, as are all masses, momenta and energies here. */
export const Z_MASS = 91.2;
const Z_WIDTH = 2.5;

/** Uniform in (0, 1). */
type Random = () => number;

/** A Weyl sequence through the finalizer of MurmurHash3. */
function seeded(seed: number): Random {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

function exponential(random: Random, mean: number): number {
  return -mean * Math.log(random());
}

function poisson(random: Random, mean: number): number {
  let count = 0;
  for (let time = exponential(random, 1); time < mean; time += exponential(random, 1)) count++;
  return count;
}

/** A particle that flies in any direction that the detector covers. */
function flying(random: Random, pt: number, mass: number): Momentum {
  const phi = 2 * Math.PI * random();
  const pz = pt * Math.sinh(3 * (random() - random()));
  const e = Math.sqrt(pt * pt + pz * pz + mass * mass);
  return { px: pt * Math.cos(phi), py: pt * Math.sin(phi), pz, e };
}

/** The two leptons from a Z boson: back to back where it is at rest, and boosted along with it. */
function decayOfZ(random: Random): Lepton[] {
  // A Breit-Wigner peak, without the far tails in which the mass would be negative.
  const mass = Z_MASS + (Z_WIDTH / 2) * Math.tan(3.08 * (random() - 0.5));
  const boson = flying(random, exponential(random, 50), mass);
  const cosine = 2 * random() - 1;
  const sine = Math.sqrt(1 - cosine * cosine);
  const phi = 2 * Math.PI * random();
  return [1, -1].map((charge) => {
    const size = (charge * mass) / 2;
    const [x, y, z] = [size * sine * Math.cos(phi), size * sine * Math.sin(phi), size * cosine];
    const along = (x * boson.px + y * boson.py + z * boson.pz) / mass;
    const boost = along / (boson.e + mass) + 1 / 2;
    const [px, py, pz] = [x + boost * boson.px, y + boost * boson.py, z + boost * boson.pz];
    return { px, py, pz, e: boson.e / 2 + along, charge };
  });
}

/** The leptons of one flavour: maybe a pair from a Z boson, and any number of stray ones. */
function leptons(random: Random, chanceOfZ: number, meanStrays: number): Lepton[] {
  const found = random() < chanceOfZ ? decayOfZ(random) : [];
  for (let left = poisson(random, meanStrays); left > 0; left--) {
    const { px, py, pz, e } = flying(random, 5 + exponential(random, 35), 0);
    found.push({ px, py, pz, e, charge: random() < 0.5 ? 1 : -1 });
  }
  return found;
}

function jet(random: Random): Jet {
  const { px, py, pz, e } = flying(random, 30 + exponential(random, 30), 5 + 10 * random());
  return { px, py, pz, e, btag: random() ** 4 };
}

/** The same seed gives the same events, and a longer run starts with those of a shorter one. */
export function generateEvents(count: number, seed = 1): CollisionEvent[] {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, event) => {
    const { px, py } = flying(random, exponential(random, 16) + exponential(random, 16), 0);
    // A mean that varies from event to event gives the long tail of busy ones.
    const jetCount = poisson(random, 0.6 + exponential(random, 0.55));
    return {
      event,
      met: { px, py },
      jets: Array.from({ length: jetCount }, () => jet(random)),
      muons: leptons(random, 0.55, 0.45),
      electrons: leptons(random, 0.15, 0.05),
    };
  });
}
