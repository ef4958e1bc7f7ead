import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { SaxesParser } from "saxes";
import { expect, it } from "vitest";
import { generateEvents } from "../remote-analysis/events.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));

function runScript(name, input) {
  const args = ["--import", "tsx", `examples/remote-analysis/${name}`];
  return execFileSync(process.execPath, args, { cwd: root, input, encoding: "utf8" });
}

/** Parsing also shows that the picture is well-formed XML. */
function barHeights(svg) {
  const heights = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    if (name === "rect") heights.push(Number(attributes.height));
  });
  parser.write(svg).close();
  return heights;
}

function countsByLoops() {
  const counts = new Array(60).fill(0);
  for (const { electrons } of generateEvents(20_000)) {
    const hard = electrons.filter(({ px, py }) => Math.hypot(px, py) > 10);
    for (const a of hard.filter(({ charge }) => charge > 0)) {
      for (const b of hard.filter(({ charge }) => charge < 0)) {
        const energies = Math.hypot(a.px, a.py, a.pz) * Math.hypot(b.px, b.py, b.pz);
        const mass = Math.sqrt(2 * (energies - a.px * b.px - a.py * b.py - a.pz * b.pz));
        if (mass >= 60 && mass < 120) counts[Math.floor(mass - 60)]++;
      }
    }
  }
  return counts;
}

it("draws the mass peak from a plan that another process built", () => {
  const heights = barHeights(runScript("run.ts", runScript("analyse.ts")));
  const counts = countsByLoops();
  const [tallest, most] = [Math.max(...heights), Math.max(...counts)];
  expect(heights.map((height) => Math.round((height / tallest) * most))).toEqual(counts);
  expect(60 + heights.indexOf(tallest)).toBe(91);
  // The peak, and not the underflow, sets the scale of a chart that is 400 high.
  expect(tallest).toBeGreaterThan(300);
});
