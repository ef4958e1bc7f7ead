/** The fuzzer's tasks, as they run beside a backend. */
import type { Backend } from "@isoframe/standard";
import { rowCount } from "../case/case.ts";
import { caseFromJson, caseToJson } from "../case/json.ts";
import { printCase } from "../case/print.ts";
import { runCase } from "../case/run.ts";
import { isLazy, witness } from "../diagnosis/witness.ts";
import { attempt } from "../generated/generators/check.ts";
import { stackOf } from "../diagnosis/stack-frames.ts";
import type { FuzzTask, Reply } from "../tasks.ts";
import { assumptionsFor, writeCase } from "./write-case.ts";

export async function performFuzz(backend: Backend, { program }: FuzzTask): Promise<Reply> {
  const offer = { level: backend.level, extensions: backend.extensions ?? [] };
  const subject =
    "stored" in program
      ? caseFromJson(program.stored)
      : writeCase(offer, program.seed, program.index);
  const { verdict, observation } = (await attempt(backend, subject, assumptionsFor(offer))) ?? {};
  const rows = Math.max(...subject.tables.map(rowCount));
  if (verdict === undefined) return { observed: { status: "skip" } };
  if (verdict.status === "pass") return { observed: { status: "pass" }, fuzzed: { rows } };
  if (verdict.status === "unsupported")
    return { observed: { status: "unsupported", message: verdict.reason } };
  const counterexample = caseToJson(subject);
  const { query } = isLazy(backend) ? await witness(backend, (twin) => runCase(twin, subject)) : {};
  const failure = {
    code: printCase(subject),
    ...verdict.describe(),
    counterexample,
    rows,
    ...(observation && "error" in observation && stackOf(observation.error)),
    ...(query !== undefined && { query }),
  };
  return { observed: { status: "fail", failure }, fuzzed: { rows, signature: verdict.signature } };
}
