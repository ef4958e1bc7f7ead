import { checkOptions, entriesOf } from "../basics/arguments.ts";
import type { DataFrame } from "../api/classes/dataframe.ts";
import { factoryOf } from "../api/classes/frame-factory.ts";
import { remedyForFrame } from "../api/recipes/inputs.ts";
import { relationOf, runtimeOf } from "../api/recipes/internal.ts";
import { checkArguments } from "../basics/signature.ts";
import type { Schema } from "../api/classes/types.ts";
import type { Backend } from "../api/classes/backend.ts";
import type { Field } from "../data/column-data.ts";
import { ColumnNotFoundError, DTypeError, show, ValueError } from "../basics/errors.ts";
import type { Runtime } from "../execution/runtime.ts";
import { withDtypesOf } from "../frames/untyped.ts";
import { checkDepth } from "../basics/limits.ts";
import { equalDtypes } from "../dtypes/nested.ts";
import { select } from "../plan/build.ts";
import { fieldIndex, fieldNames } from "../plan/fields.ts";
import type { Plan } from "../plan/plan.ts";
import { requireSameBackend } from "../terms/rows.ts";
import type { FrameRelation } from "../terms/term.ts";
import { showDtype } from "./dtype-table.ts";
import { parseDocument } from "./parse.ts";
import { readEnvelope, readPlan } from "./read-plan.ts";

export interface DeserializeOptions {
  /** Where to run a plan that scans nothing. Otherwise it is the backend of the frames. */
  readonly backend?: Backend<never>;
}

function readFrames(frames: unknown): Map<string, FrameRelation> {
  return new Map(
    entriesOf("deserialize", frames).map(([name, frame]) => {
      const relation = relationOf(frame);
      if (relation !== undefined) return [name, relation];
      throw new ValueError(
        `deserialize needs a frame for ${show(name)}, not ${show(frame)}.`,
        remedyForFrame(frame),
      );
    }),
  );
}

/** The frames that the steps ask for. These are not checked yet, so they may be of any shape. */
function scannedFrames(
  steps: unknown,
  frames: ReadonlyMap<string, FrameRelation>,
): FrameRelation[] {
  return (steps as ({ kind?: unknown; name: string } | null)[]).flatMap(
    (step) => (step?.kind === "scan" && frames.get(step.name)) || [],
  );
}

function chooseRuntime(backend: unknown, relations: readonly FrameRelation[]): Runtime {
  const runtime = backend === undefined ? relations[0]?.runtime : runtimeOf(backend);
  if (runtime === undefined) {
    throw new ValueError(
      backend === undefined
        ? "deserialize was given no frame for the plan's scans, and no backend."
        : `the backend of deserialize cannot be ${show(backend)}.`,
      "Write deserialize(json, { name: frame }), or deserialize(json, {}, { backend }) for a plan with no scan.",
    );
  }
  for (const relation of relations) requireSameBackend(runtime, relation.runtime);
  return runtime;
}

function bind(name: string, fields: readonly Field[], relation: FrameRelation | undefined): Plan {
  if (relation === undefined) {
    throw new ValueError(
      `the table ${show(name)} is scanned, but no frame of that name was given.`,
      `Write deserialize(json, { ${show(name)}: frame }).`,
    );
  }
  const { plan } = relation;
  for (const wanted of fields) {
    const found = plan.fields[fieldIndex(plan.fields, wanted.name)];
    const column = `column ${show(wanted.name)} of ${show(name)}`;
    if (found === undefined)
      throw new ColumnNotFoundError(`${column} is scanned, but its frame has no such column.`);
    if (!found.untyped && !equalDtypes(found.dtype, wanted.dtype)) {
      throw new DTypeError(
        `${column} is scanned as ${showDtype(wanted.dtype)}, but in its frame it is ${showDtype(found.dtype)}.`,
        "Change the schema of the scan, or cast() the frame before binding it.",
      );
    }
  }
  return withDtypesOf(select(plan, fieldNames(fields)), fields);
}

/**
 * The frame that a serialized plan describes, with each `scan` bound to the frame of its name,
 * which may have more columns. The plan is text, its bytes or its parsed object. It need not be
 * trusted: all of it is checked again, and none of it runs until the frame is collected.
 *
 * @example await deserialize(json, { orders: await db.table("orders") }).collect()
 */
export function deserialize<S extends Schema = Schema>(
  json: string | Uint8Array | object,
  frames: Readonly<Record<string, DataFrame>> | ReadonlyMap<string, DataFrame> = {},
  options?: DeserializeOptions,
): DataFrame<S> {
  checkArguments("deserialize(json, frames?, options?)", arguments);
  const { backend } = checkOptions("deserialize", options, ["backend"]);
  const relations = readFrames(frames);
  const document = readEnvelope(parseDocument(json));
  const scanned = scannedFrames(document.steps, relations);
  const hasChoice = scanned.length > 0 || backend !== undefined;
  const runtime = chooseRuntime(backend, hasChoice ? scanned : [...relations.values()].slice(0, 1));
  const plan = readPlan(document, {
    runtime,
    scan: (name, fields) => bind(name, fields, relations.get(name)),
  });
  const depth = scanned.reduce((deepest, relation) => Math.max(deepest, relation.depth), 0);
  return factoryOf(runtime).lazy(plan, checkDepth(depth + 1, "plan"));
}
