/** The targets of a command that tests libraries, each on the copy that the user means. */
import { realpathSync } from "node:fs";
import { logSafe, printable } from "@isoframe/reports/formats/escape";
import { InputError } from "@isoframe/reports/input-error";
import { findPackage, manifestIn } from "../package-root.ts";
import { here, type Places, resolveTargets, type TargetSpec } from "./resolve.ts";
import { shipped, SHIPPED_NAMES, shippedNamed } from "./shipped.ts";
import { checkoutAround, namedCopies, notesOn, pathFrom, requireBuilt } from "./working-copy.ts";

export interface LibraryOptions {
  /** The values of `--library`, each NAME=PATH. */
  readonly library?: readonly string[] | undefined;
}

/** A copy that `--library` names comes first, then the checkout around the user, then what is installed. */
export function chooseTargets(
  labels: readonly string[],
  { library = [] }: LibraryOptions,
  places = here(),
): TargetSpec[] {
  const names =
    labels.length === 0 ? SHIPPED_NAMES : labels.flatMap((it) => shippedNamed(it) ?? []);
  const copies = namedCopies(library, places.project);
  for (const name of copies.keys()) {
    if (names.includes(name)) continue;
    throw new InputError(
      `--library names a copy of ${name}, which is not among the targets. Add ${name} to them, or leave the flag out.`,
    );
  }
  for (const name of names) {
    const copy = copies.get(name) ?? checkoutAround(name, places.project);
    if (copy === undefined) continue;
    requireBuilt(name, copy);
    copies.set(name, copy);
  }
  return resolveTargets(labels, places, copies);
}

function describeCopy(target: TargetSpec, { project, own }: Places): string[] {
  if (target.kind !== "shipped") return [];
  const { library } = shipped(target.label);
  if (library === undefined) return [];
  const { workingCopy } = target;
  const directory =
    workingCopy?.directory ??
    realpathSync(findPackage(library, project) ?? findPackage(library, own)!);
  const { version } = manifestIn(directory) ?? {};
  const title = typeof version === "string" ? `${library} ${version}` : library;
  const kind = workingCopy ? "working copy" : "installed copy";
  const path = pathFrom(project, directory);
  return [
    `Testing ${title}, the ${kind} in ${path === "." ? "this folder" : path}`,
    ...(workingCopy ? notesOn(target.label, workingCopy).map((note) => `  ${note}`) : []),
  ];
}

/** Says which copy of each library the targets load. */
export function describeCopies(targets: readonly TargetSpec[], places = here()): string {
  const lines = targets.flatMap((target) => describeCopy(target, places));
  return logSafe(printable(lines.map((line) => `${line}\n`).join("")));
}
