import { type Backend, type DataFrame, type Schema, ValueError } from "@isoframe/standard";
import { checkFunction, checkOptions } from "@isoframe/standard/basics/arguments";
import { checkArguments } from "@isoframe/standard/basics/signature";
import fc from "fast-check";
import { df } from "../case/case.ts";
import { printCase } from "../case/print.ts";
import {
  arbitraryTable,
  type DtypeOptions,
  GENERATOR_OPTIONS,
  frameOf,
  type RowOptions,
  type Table,
} from "../generators/index.ts";
import { samplingOf, type SamplingOptions } from "./run-suite.ts";
import { describeResult, sameResult, settle } from "./same-result.ts";

/** What `assertPortable` tries, and what it takes for the same result. */
export interface PortabilityOptions<S extends Schema> extends SamplingOptions, RowOptions {
  /** At least two. Each is compared with the first. */
  readonly backends: readonly Backend[];
  /** The columns of the generated frames. */
  readonly schema: S;
  /** Whether the rows of a frame or column must come in the same order. False by default. */
  readonly ordered?: boolean;
  /** How far floats may differ: relative above 1, and absolute below. By default 1e-9. */
  readonly tolerance?: number;
}

const DEFAULT_FRAMES = 100;

/**
 * Calls a function of yours with generated frames on each backend, and rejects with the smallest
 * frame on which they disagree. The function may give a frame, a column, a scalar or plain data that
 * holds those. Backends that throw an error of the same name agree.
 *
 * @example
 * await assertPortable(standardise, { backends: [reference, arquero], schema: { x: "float64" } });
 */
export async function assertPortable<const S extends Schema>(
  subject: (frame: DataFrame<S>) => unknown,
  options: PortabilityOptions<S>,
): Promise<void> {
  checkArguments("assertPortable(subject, options)", arguments);
  checkFunction("assertPortable", subject);
  checkOptions<PortabilityOptions<S> & DtypeOptions>("assertPortable", options, [
    "backends",
    "schema",
    "ordered",
    "tolerance",
    "seed",
    "runs",
    ...GENERATOR_OPTIONS,
  ]);
  const {
    backends,
    schema,
    ordered = false,
    tolerance = 1e-9,
    seed: _seed,
    runs: _runs,
    ...rows
  } = options;
  const { seed, runs } = samplingOf({ seed: options.seed, runs: options.runs ?? DEFAULT_FRAMES });
  if (!Array.isArray(backends) || backends.length < 2)
    throw new ValueError("assertPortable needs at least two backends to compare.");

  const resultOn = async (backend: Backend, table: Table): Promise<unknown> => {
    try {
      return await settle(subject(frameOf(backend, table) as DataFrame<S>));
    } catch (error) {
      return error instanceof Error ? error : new Error(String(error));
    }
  };
  let answered = false;
  let lastError: unknown;
  const compare = async (table: Table): Promise<void> => {
    const [first, ...others] = backends as [Backend, ...Backend[]];
    const expected = await resultOn(first, table);
    if (expected instanceof Error) lastError = expected;
    else if (expected !== undefined) answered = true;
    for (const other of others) {
      const received = await resultOn(other, table);
      if (sameResult(expected, received, { ordered, tolerance })) continue;
      throw new Error(
        [
          `${first.name} and ${other.name} give different results (seed ${seed}).`,
          printCase({ tables: [table], program: df }).split("\n")[0],
          `${first.name}: ${describeResult(expected)}`,
          `${other.name}: ${describeResult(received)}`,
        ].join("\n  "),
      );
    }
  };

  const outcome = await fc.check(fc.asyncProperty(arbitraryTable(schema, rows), compare), {
    seed,
    numRuns: runs,
  });
  if (outcome.failed) throw outcome.errorInstance;
  if (answered) return;
  const how = lastError === undefined ? "returned nothing" : `threw: ${describeResult(lastError)}`;
  throw new Error(`Nothing was compared, since on every frame the function ${how}`, {
    cause: lastError,
  });
}
