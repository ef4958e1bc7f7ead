/** From a document that nobody vouches for, to a plan that keeps every promise made to an engine. */
import { isPlainObject } from "../basics/arguments.ts";
import type { Field } from "../data/column-data.ts";
import { LimitError, ShapeError, UnsupportedError, ValueError } from "../basics/errors.ts";
import type { Runtime } from "../execution/runtime.ts";
import { referenceTo, requireField } from "../plan/fields.ts";
import { postOrder } from "../plan/graph.ts";
import type { Plan } from "../plan/plan.ts";
import { Budget, MAX_CHAIN } from "./budget.ts";
import { FORMAT, VERSION } from "./document.ts";
import { DtypeReader } from "./dtype-table.ts";
import { ExpressionReader } from "./read-expressions.ts";
import { distinct, STEP_READERS, type StepContext } from "./read-steps.ts";
import { givesOneRow, requireLevelFor } from "./row-guarantees.ts";
import {
  type Members,
  readArray,
  readChoice,
  readInteger,
  readKey,
  readObject,
  readReference,
  readString,
  readTable,
} from "./shapes.ts";
import { readColumn } from "./values.ts";

/** Where a plan is read to. */
export interface Destination {
  readonly runtime: Runtime;
  /** The plan of the table with this name, with exactly these fields. */
  scan(name: string, fields: readonly Field[]): Plan;
}

interface ReadStep {
  readonly plan: Plan;
  readonly inputs: readonly ReadStep[];
  readonly hasOneRow: boolean;
  readonly chain: number;
}

/** Finding a name costs up to a pass over the columns, until this many have paid for an index. */
const MAX_SEARCH_COST = 16;

/** The version comes first, since a newer one may differ in everything else. */
export function readEnvelope(document: unknown): Members {
  if (!isPlainObject(document) || document.format !== FORMAT) {
    throw new ValueError(
      `this is not a serialized plan, which is an object with "format": "${FORMAT}".`,
      "Pass what serialize() gave.",
    );
  }
  const version = readInteger("the plan's version", document.version, 1);
  if (version > VERSION) {
    throw new UnsupportedError(
      `the plan is of version ${version}, which is newer than the version ${VERSION} that this isoframe reads.`,
      "Upgrade isoframe here.",
    );
  }
  readArray("the plan's steps", document.steps, 1);
  return readObject("the plan", document, ["format", "version", "dtypes", "expressions", "steps"]);
}

class PlanReader {
  readonly #budget = new Budget();
  readonly #destination: Destination;
  readonly #dtypes: DtypeReader;
  readonly #expressions: ExpressionReader;

  constructor(document: Members, destination: Destination) {
    this.#destination = destination;
    this.#dtypes = new DtypeReader(document.dtypes, this.#budget);
    this.#expressions = new ExpressionReader(document.expressions, this.#dtypes, this.#budget);
  }

  read(entry: Members, earlier: readonly ReadStep[]): ReadStep {
    if (entry.kind === "scan") return this.#scan(entry);
    return entry.kind === "data" ? this.#data(entry) : this.#step(entry, earlier);
  }

  #field({ name, dtype }: Members): Field {
    return { name: readString("name", name), dtype: this.#dtypes.payFor(this.#dtypes.read(dtype)) };
  }

  #scan(entry: Members): ReadStep {
    const { name, columns } = readObject("scan", entry, ["kind", "name", "columns"]);
    const fields = readArray("columns", columns, 1).map((column) =>
      this.#field(readObject("a column", column, ["name", "dtype"])),
    );
    const plan = this.#destination.scan(readString("name", name), distinct(fields));
    return { plan, inputs: [], hasOneRow: false, chain: 0 };
  }

  #data(entry: Members): ReadStep {
    readObject("data", entry, ["kind", "columns", "order"]);
    const order = readChoice("order", entry.order, ["source", "sorted"]);
    const given = readArray("columns", entry.columns).map((column) =>
      readObject("a column", column, ["name", "dtype", "values"]),
    );
    const fields = distinct(given.map((column) => this.#field(column)));
    const columns = given.map(({ values }, at) =>
      readColumn(readArray("values", values), fields[at]!.dtype, this.#budget),
    );
    const length = columns[0]?.length ?? 0;
    if (columns.some((column) => column.length !== length))
      throw new ShapeError("the columns of inline data must be of one length.");
    const data = { fields, columns, length };
    const plan = this.#destination.runtime.hold({ fields, data }, order);
    return { plan, inputs: [], hasOneRow: length === 1, chain: 0 };
  }

  #step(entry: Members, earlier: readonly ReadStep[]): ReadStep {
    const kind = readKey("the kind of step", entry.kind, STEP_READERS);
    const reader = STEP_READERS[kind];
    readObject(kind, entry, ["kind", "inputs", ...reader.members]);
    const [least, most] = reader.inputs === "many" ? [2, Infinity] : [reader.inputs, reader.inputs];
    const inputs = readArray("inputs", entry.inputs, least, most).map((input) =>
      readReference("an input", input, earlier),
    );
    const chain = inputs.reduce((longest, input) => Math.max(longest, input.chain), 0) + 1;
    if (chain > MAX_CHAIN) throw new LimitError(`a chain has more than ${MAX_CHAIN} steps.`);
    if (inputs.some(({ plan }) => plan.fields.length === 0))
      throw new ValueError(`the input of ${kind} has no columns.`);
    if (kind === "broadcast" && !inputs[1]!.hasOneRow)
      throw new ShapeError("the right input of broadcast is not sure to have exactly one row.");

    const plans = inputs.map((input) => input.plan);
    const width = plans.reduce((sum, input) => sum + input.fields.length, 0);
    this.#budget.spend("columns", width);
    let searches = kind === "select" ? 0 : (plans[1]?.fields.length ?? 0);
    const plan = reader.read(entry, {
      inputs: plans as unknown as StepContext["inputs"],
      dtypes: this.#dtypes,
      expressions: this.#expressions,
      column(name, side = 0) {
        searches++;
        return referenceTo(requireField(plans[side]!.fields, readString("a column name", name)));
      },
    });
    if (plan.fields !== plans[0]!.fields) {
      searches += Math.max(0, plan.fields.length - width);
      this.#budget.spend("columns", width * (searches < MAX_SEARCH_COST ? 1 : MAX_SEARCH_COST));
    }

    // A select may have been folded into its input, which is then another kind of step.
    if (kind === "select") return { plan, inputs, hasOneRow: inputs[0]!.hasOneRow, chain };
    requireLevelFor(plan, this.#destination.runtime);
    const hasOneRow = givesOneRow(
      plan,
      inputs.map((input) => input.hasOneRow),
    );
    return { plan, inputs, hasOneRow, chain };
  }
}

/** `document` has been through `readEnvelope`. */
export function readPlan(document: Members, destination: Destination): Plan {
  const reader = new PlanReader(document, destination);
  const steps = readTable<ReadStep>("steps", document.steps, (entry, earlier) =>
    reader.read(entry, earlier),
  );
  // A step that leads nowhere means that a reference has gone astray.
  const used = new Set(postOrder(steps.slice(-1), (step) => step.inputs));
  const unused = steps.findIndex((step) => !used.has(step));
  if (unused >= 0)
    throw new ValueError(`steps[${unused}] of the plan does not lead to its last step.`);
  return steps.at(-1)!.plan;
}
