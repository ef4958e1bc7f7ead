/** Loads targets inside a worker. */
import { resolveSubject, type Subject } from "@isoframe/conformance/runner/subject";
import { runsFromSource } from "../package-root.ts";
import { importedFrom, registerHooks } from "./module-hooks.ts";
import type { TargetSpec } from "./resolve.ts";
import { shipped } from "./shipped.ts";

interface Exports {
  readonly default?: Exports;
  readonly __esModule?: boolean;
}

async function loadTarget(target: TargetSpec): Promise<Subject> {
  if (target.kind === "shipped") return shipped(target.label).load();
  const { default: exported } = (await import(
    importedFrom(target.base, target.specifier)
  )) as Exports;
  // A module that was compiled to CommonJS has its default export one level down.
  const source = exported?.__esModule ? exported.default : exported;
  return resolveSubject(source, `The default export of ${target.label}`);
}

export async function loadTargets(targets: readonly TargetSpec[]): Promise<Subject[]> {
  const hasModule = targets.some(({ kind }) => kind === "module");
  const fromProject = targets.flatMap((each) =>
    each.kind === "shipped" && each.fromProject ? each.label : [],
  );
  // Hooks slow every import down, so the shipped backends do without them where they can.
  if (hasModule && !runsFromSource) (await import("tsx/esm/api")).register();
  if (hasModule || fromProject.length > 0) registerHooks(fromProject);

  const subjects: Subject[] = [];
  for (const target of targets) subjects.push(await loadTarget(target));
  return subjects;
}
