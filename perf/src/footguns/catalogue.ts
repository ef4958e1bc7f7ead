/** Runs each rule's bad and good program in turns, checks their answers, and times them. */
import { isDeepStrictEqual } from "node:util";
import { compileFunction } from "node:vm";
import {
  FOOTGUN_RULES,
  type FootgunCatalogue,
  type FootgunExample,
  type FootgunMeasurement,
  type FootgunRule,
} from "@isoframe/reports/footguns";
import { type Backend, col, collectAll, type DataFrame } from "@isoframe/standard";
import { describeMachine } from "../bench/machine.ts";
import { randomStream } from "../cases/random.ts";
import { GUIDANCE } from "./guidance.ts";
import { watch } from "./index.ts";
import { INPUTS, PROGRAMS } from "./programs.ts";

const ROWS_PER_SHOP = 20;
const MEASURES = Array.from({ length: 8 }, (_, at) => `m${at}`);

export interface CatalogueSettings {
  readonly rows: number;
  readonly seed: number;
  /** How many times each program is timed. */
  readonly samples: number;
  /** A backend that is none of the measured ones, for rows to be converted from. */
  readonly other: Backend;
  /** Called before each pair of programs. */
  onProgress?(): void;
}

export const EXAMPLES: readonly FootgunExample[] = FOOTGUN_RULES.map((rule) => ({
  rule,
  ...GUIDANCE[rule],
  ...PROGRAMS[rule],
}));

/** Every float is a multiple of a quarter, so a sum is exact in any order. */
function salesOn(backend: Backend, { rows, seed }: CatalogueSettings): DataFrame {
  const random = randomStream(seed, "footguns");
  const integers = (value: (row: number) => number): Int32Array =>
    new Int32Array(rows).map((_, row) => value(row));
  const amounts = (): Float64Array => new Float64Array(rows).map(() => random.between(0, 399) / 4);
  return backend.fromColumns({
    id: integers((row) => row),
    shop: integers((row) => row % Math.ceil(rows / ROWS_PER_SHOP)),
    units: integers(() => random.between(1, 9)),
    price: amounts(),
    ...Object.fromEntries(MEASURES.map((name) => [name, amounts()])),
  });
}

type Program = () => Promise<unknown>;

function compile(source: string, inputs: Readonly<Record<string, unknown>>): Program {
  const body = `"use strict"; return async () => {\n${source}\nreturn answer;\n};`;
  return compileFunction(body, Object.keys(inputs))(...Object.values(inputs)) as Program;
}

async function timeOf(program: Program): Promise<number> {
  const start = performance.now();
  await program();
  return performance.now() - start;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

type Outcome = Omit<FootgunMeasurement, "rule" | "backend" | "libraryVersion">;

async function compare(
  rule: FootgunRule,
  programs: Record<"bad" | "good", Program>,
  samples: number,
): Promise<Outcome> {
  const { findings } = await watch(programs.bad, {
    ignore: FOOTGUN_RULES.filter((other) => other !== rule),
  });
  const flagged = findings.length > 0;
  // These two runs are also the warm-up.
  if (!isDeepStrictEqual(await programs.bad(), await programs.good()))
    return { status: "different", flagged, message: "The two programs give different answers." };
  const times = { bad: [] as number[], good: [] as number[] };
  for (let sample = 0; sample < samples; sample++) {
    // Each goes first in turn, so that neither always inherits the other's garbage.
    for (const side of sample % 2 === 0 ? (["bad", "good"] as const) : (["good", "bad"] as const))
      times[side].push(await timeOf(programs[side]));
  }
  return {
    status: "ok",
    flagged,
    milliseconds: { bad: median(times.bad), good: median(times.good), samples },
  };
}

/** Both programs of each rule, ready to run on `backend`. */
export async function programsOn(
  backend: Backend,
  settings: CatalogueSettings,
): Promise<(rule: FootgunRule) => Record<"bad" | "good", Program>> {
  const inputs = {
    col,
    collectAll,
    backend,
    measures: MEASURES,
    sales: salesOn(backend, settings),
    elsewhere: await salesOn(settings.other, settings).collect(),
  };
  return (rule) => ({
    bad: compile(PROGRAMS[rule].bad, inputs),
    good: compile(PROGRAMS[rule].good, inputs),
  });
}

function failure(error: unknown): Outcome {
  const { name, message = String(error) } = Object(error) as Partial<Error>;
  return { status: name === "UnsupportedError" ? "unsupported" : "error", message };
}

export async function measureCatalogue(
  backends: readonly Backend[],
  settings: CatalogueSettings,
): Promise<FootgunCatalogue> {
  const measurements: FootgunMeasurement[] = [];
  for (const backend of backends) {
    const programsOf = await programsOn(backend, settings);
    for (const rule of FOOTGUN_RULES) {
      settings.onProgress?.();
      const outcome = await compare(rule, programsOf(rule), settings.samples).catch(failure);
      measurements.push({
        rule,
        backend: backend.name,
        libraryVersion: backend.libraryVersion,
        ...outcome,
      });
    }
  }
  return {
    rows: settings.rows,
    machine: describeMachine(),
    inputs: INPUTS,
    examples: EXAMPLES,
    measurements,
  };
}
