/** Loads targets inside a worker. */
import { resolveSubject, type Subject } from "@isoframe/conformance/runner/subject";
import { acceptAnyVersion } from "@isoframe/standard/backend/library-versions";
import { runsFromSource } from "../package-root.ts";
import { explainLoadFailure } from "./load-failure.ts";
import { importedFrom, registerHooks } from "./module-hooks.ts";
import type { TargetSpec } from "./resolve.ts";
import { shipped, type ShippedName } from "./shipped.ts";
import type { WorkingCopy } from "./working-copy.ts";

interface Exports {
  readonly default?: Exports;
  readonly __esModule?: boolean;
}

async function loadShipped(name: ShippedName, copy: WorkingCopy | undefined): Promise<Subject> {
  if (copy === undefined) return shipped(name).load();
  acceptAnyVersion(shipped(name).library!);
  try {
    return await shipped(name).load();
  } catch (error) {
    throw explainLoadFailure(error, copy);
  }
}

async function loadTarget(target: TargetSpec): Promise<Subject> {
  if (target.kind === "shipped") return loadShipped(target.label, target.workingCopy);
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
  const workingCopies = new Map<string, string>();
  for (const target of targets) {
    if (target.kind === "shipped" && target.workingCopy !== undefined)
      workingCopies.set(target.label, target.workingCopy.directory);
  }
  // Hooks slow every import down, so the shipped backends do without them where they can.
  if (hasModule && !runsFromSource) (await import("tsx/esm/api")).register();
  if (hasModule || fromProject.length > 0 || workingCopies.size > 0)
    registerHooks(fromProject, workingCopies);

  const subjects: Subject[] = [];
  for (const target of targets) subjects.push(await loadTarget(target));
  return subjects;
}
