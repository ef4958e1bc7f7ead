import { availableParallelism, cpus, totalmem } from "node:os";
import type { Machine } from "@isoframe/reports/benchmarks";

export function describeMachine(): Machine {
  return {
    processor: cpus()[0]?.model.trim() ?? "unknown processor",
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    platform: `${process.platform} ${process.arch}`,
    runtime: `Node ${process.versions.node}`,
  };
}
