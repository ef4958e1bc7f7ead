/** Made-up collision events: Z bosons that decay to electron pairs, among unrelated electrons. */
import { list, struct } from "isoframe";

/** All that the two processes have to agree on. Momenta are in GeV. */
export const EVENT_SCHEMA = {
  electrons: list(struct({ px: "float64", py: "float64", pz: "float64", charge: "int8" })),
} as const;

type Electron = { px: number; py: number; pz: number; charge: number };
type Random = () => number;

const Z_MASS = 91.19;
const Z_WIDTH = 2.5;
const SIGNAL_SHARE = 0.3;

/** Park and Miller's generator, in the open interval from 0 to 1. */
function seeded(seed: number): Random {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

function inAnyDirection(momentum: number, charge: number, random: Random): Electron {
  const [cosine, phi] = [2 * random() - 1, 2 * Math.PI * random()];
  const pt = momentum * Math.sqrt(1 - cosine ** 2);
  return { px: pt * Math.cos(phi), py: pt * Math.sin(phi), pz: momentum * cosine, charge };
}

/** Back to back in the boson's own frame, which moves along the beam. */
function decay(random: Random): Electron[] {
  const energy = Math.abs(Z_MASS + (Z_WIDTH / 2) * Math.tan(Math.PI * (random() - 0.5))) / 2;
  const { px, py, pz } = inAnyDirection(energy, 1, random);
  const rapidity = 3 * (random() - 0.5);
  return [1, -1].map((sign) => ({
    px: sign * px,
    py: sign * py,
    pz: sign * pz * Math.cosh(rapidity) + energy * Math.sinh(rapidity),
    charge: sign,
  }));
}

export function generateEvents(count: number): { event: number; electrons: Electron[] }[] {
  const random = seeded(20_240_917);
  return Array.from({ length: count }, (_, event) => {
    const electrons = random() < SIGNAL_SHARE ? decay(random) : [];
    while (random() < 0.6)
      electrons.push(inAnyDirection(-40 * Math.log(random()), random() < 0.5 ? 1 : -1, random));
    return { event, electrons };
  });
}
