/** The oracle: what the specification says of a case. */
import {
  type Argument,
  type Call,
  type Case,
  isList,
  isNode,
  rowCount,
  type Value,
} from "../case/case.ts";
import { isClosed } from "./nested/callbacks.ts";
import { type ErrorName, holdsFailure, IllTyped, Undetermined } from "./values/cells.ts";
import { isNested } from "./values/dtypes.ts";
import { groupMethods } from "./frames/frames.ts";
import {
  columnOf,
  type Context,
  type Frame,
  frameFrom,
  listOf,
  type NanPlace,
  type OracleScope,
  orderedRows,
  type Series,
  unorderedRows,
  type World,
} from "./values/model.ts";
import { cellOf } from "./values/nested-cells.ts";
import { looseLiteral } from "./functions/promotion.ts";
import { concat } from "./frames/reshape.ts";
import { FORMS, FRAME_METHODS, METHODS } from "./rules.ts";

export interface Assumptions {
  /** Whether a table's rows have the order that they were given in, as from level 1. */
  readonly hasSourceOrder: boolean;
  readonly nanPlace?: NanPlace;
}

export interface Expectation {
  /** Absent where an error is due. */
  readonly frame?: Frame;
  /** The errors that may be thrown in place of the frame, or of which one must be. */
  readonly errors: readonly ErrorName[];
  /** Whether the frame may depend on where NaN sorts. */
  readonly sortsNaN?: boolean;
  /** Whether the frame rests on an integer that wrapped around. */
  readonly wraps?: boolean;
}

/** `divmod(x).at(i)` is one of two other calls. */
function withoutDivmod(node: Call): Call {
  const { receiver, args } = node;
  if (node.name !== "at" || receiver?.kind !== "call" || receiver.name !== "divmod") return node;
  return { ...receiver, name: args[0] === 0 ? "floorDiv" : "mod" };
}

function ruleFor<Rule>(rules: Readonly<Record<string, Rule>>, name: string): Rule {
  if (!Object.hasOwn(rules, name)) throw new Undetermined(`${name} cannot be called there`);
  return rules[name]!;
}

/** Whether it is a method with no arguments, such as `max()`, of another frame's column. */
function standsApart({ receiver, args }: Call): boolean {
  return (
    args.length === 0 && receiver?.kind === "call" && receiver.name === "col" && !!receiver.receiver
  );
}

/** The frames of a case, and the values that stand apart, which every group would else work out anew. */
interface Sources {
  readonly frames: readonly Frame[];
  readonly apart: Map<Call, Series>;
}

function contextLike({ world, variables, operands, inRow }: Context): Context {
  return { world, variables, operands, inRow };
}

class Evaluation implements OracleScope {
  readonly world: World;
  readonly context: Context;
  readonly #sources: Sources;
  readonly #frame: Frame | undefined;

  constructor(context: Context, sources: Sources, frame?: Frame) {
    this.world = context.world;
    this.context = context;
    this.#sources = sources;
    this.#frame = frame;
  }

  get frame(): Frame {
    if (this.#frame === undefined) throw new Undetermined("an expression has no frame");
    return this.#frame;
  }

  within(frame: Frame): OracleScope {
    return new Evaluation(contextLike({ world: this.world }), this.#sources, frame);
  }

  with(changes: Partial<Context>): OracleScope {
    const context = Object.assign(contextLike(this.context), changes);
    return new Evaluation(context, this.#sources, this.#frame);
  }

  column(argument: Argument | undefined): Series {
    return typeof argument === "string" ? columnOf(this.frame, argument) : this.operand(argument);
  }

  operand(argument: Argument | undefined): Series {
    if (!isNode(argument)) return looseLiteral(argument as Value | Date);
    if (argument.kind === "source") throw new Undetermined("a frame is not an operand");
    const { variables, operands, inRow } = this.context;
    const bound =
      operands?.get(argument) ??
      (argument.kind === "variable" ? variables?.get(argument.name) : undefined);
    if (bound !== undefined) return bound;
    if (argument.kind === "variable") throw new Undetermined("a variable is outside its callback");
    if (inRow !== undefined && isClosed(argument)) return inRow(argument);
    if (!standsApart(argument)) return this.#called(withoutDivmod(argument));
    const known = this.#sources.apart;
    if (!known.has(argument)) known.set(argument, this.#called(argument));
    return known.get(argument)!;
  }

  #called(node: Call): Series {
    if (Object.hasOwn(FORMS, node.name)) return FORMS[node.name]!(node, this);
    return ruleFor(METHODS, node.name)(this.operand(node.receiver), node.args, this);
  }

  frameOf(argument: Argument | undefined): Frame {
    const frame = this.#frameOrGroups(argument);
    if (frame.keys !== undefined) throw new Undetermined("groups are not a frame");
    return frame;
  }

  #frameOrGroups(argument: Argument | undefined): Frame {
    if (!isNode(argument) || argument.kind === "variable")
      throw new Undetermined("a value is not a frame");
    if (argument.kind === "source") return this.#sources.frames[argument.table]!;
    const { name, receiver, args } = withoutDivmod(argument);
    if (name === "concat") return concat(listOf(args[0]).map((part) => this.frameOf(part)));
    const frame = this.#frameOrGroups(receiver);
    const method = ruleFor(frame.keys === undefined ? FRAME_METHODS : groupMethods, name);
    return method(frame, args, this.within(frame));
  }
}

function resultOf({ tables, program, gives }: Case, hasOrder: boolean, world: World): Frame {
  const frames = tables.map((table): Frame => {
    const rows = (hasOrder ? orderedRows : unorderedRows)(rowCount(table));
    const columns = table.map(({ name, dtype, values }) => {
      const cells = isNested(dtype) ? values.map(cellOf) : (values as readonly Value[]);
      return { name, dtype, rows, cells, keepsSign: true };
    });
    return { rows, columns };
  });
  const scope = new Evaluation(contextLike({ world }), { frames, apart: new Map() });
  if (gives === undefined) return scope.frameOf(program);
  const series = scope.operand(program);
  if ((series.rows === undefined) !== (gives === "scalar") || series.name === undefined)
    throw new Undetermined(`the program gives no ${gives}`);
  if (series.rows === undefined) return frameFrom([{ ...series, name: "value" }], orderedRows(1));
  return frameFrom([series], series.rows);
}

/** A library may have its own limit on depth. The suite takes it to be no lower than this. */
const REQUIRED_DEPTH = 100;

function isDeeperThan(depth: number, argument: Argument | undefined): boolean {
  if (isList(argument)) return argument.some((item) => isDeeperThan(depth, item));
  if (!isNode(argument) || argument.kind !== "call") return false;
  return (
    depth === 0 ||
    isDeeperThan(depth - 1, argument.receiver) ||
    isDeeperThan(depth - 1, argument.args)
  );
}

function evaluate(
  subject: Case,
  { hasSourceOrder, nanPlace = "greatest" }: Assumptions,
): Expectation | undefined {
  const world: World = { nanPlace, sortsNaN: false, wraps: false, permitted: new Set() };
  try {
    const frame = resultOf(subject, hasSourceOrder, world);
    const errors = [...world.permitted];
    const mustFail =
      errors.length > 0 && frame.columns.some(({ cells }) => cells.some(holdsFailure));
    if (isDeeperThan(REQUIRED_DEPTH, subject.program)) errors.push("LimitError");
    return { ...(mustFail ? {} : { frame }), errors, sortsNaN: world.sortsNaN, wraps: world.wraps };
  } catch (error) {
    if (error instanceof IllTyped) return { errors: ["DTypeError"] };
    if (error instanceof Undetermined) return undefined;
    throw error;
  }
}

/**
 * Whoever builds a case often asks first, and the test then asks the same again. The answer hangs on
 * the case, hidden from copies, since a `WeakMap` would keep it until a full collection.
 */
const LATEST = Symbol("latest expectation");
type Remembering = Case & { [LATEST]?: readonly [Assumptions, Expectation | undefined] };

/** Gives `undefined` for a case that the specification does not settle. */
export function expectationOf(subject: Case, assumptions: Assumptions): Expectation | undefined {
  const latest = (subject as Remembering)[LATEST];
  if (latest?.[0] === assumptions) return latest[1];
  const found = evaluate(subject, assumptions);
  Reflect.defineProperty(subject, LATEST, { value: [assumptions, found], writable: true });
  return found;
}
