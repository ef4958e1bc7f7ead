import type { Context } from "@isoframe/standard/contract/contract";
import type { StepKind, StepOf } from "@isoframe/standard/plan/plan";
import type { Dialect } from "../dialect.ts";
import type { Relation } from "../relation.ts";

/** Extends the queries of a step's inputs. */
export type Extend = (...inputs: Relation[]) => Relation;

/** For each kind of step, how it is compiled. It gives up, if it must, before it sees an input. */
export type StepTable<Kinds extends StepKind = StepKind> = {
  readonly [Kind in Kinds]: (step: StepOf<Kind>, dialect: Dialect, context: Context) => Extend;
};
