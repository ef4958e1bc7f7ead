/** Makes the frames of a backend. The frame classes go through this, so none imports its subclass. */
import type { Backend } from "./backend.ts";
import type { Collected } from "../../execution/execute.ts";
import type { Runtime } from "../../execution/runtime.ts";
import type { Schedule } from "../../execution/schedule.ts";
import type { Plan } from "../../plan/plan.ts";

export interface FrameFactory {
  readonly backend: Backend;
  lazy(plan: Plan, depth?: number): never;
  /** `plan` and `schedule` are what was run to get `held`. */
  eager(held: Collected, plan?: Plan, schedule?: Schedule): never;
}

const FACTORY = Symbol.for("isoframe.factory");

export function setFactory(runtime: Runtime, factory: FrameFactory): void {
  Object.assign(runtime, { [FACTORY]: factory });
}

export function factoryOf(runtime: Runtime): FrameFactory {
  return (runtime as unknown as Record<symbol, FrameFactory>)[FACTORY]!;
}
