import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { applyExpectations } from "@isoframe/conformance/runner/apply-expectations";
import { allIds, examplesOf } from "@isoframe/conformance/runner/catalogue";
import { type Expectations, parseExpectations } from "@isoframe/conformance/runner/expectations";
import {
  checkWritable,
  readExpectations,
  writeAtomically,
} from "@isoframe/conformance/runner/node/files";
import {
  EXPECTATIONS_HEADER,
  updateExpectations,
} from "@isoframe/conformance/runner/update-expectations";
import { InputError } from "@isoframe/reports/input-error";
import type { Report } from "@isoframe/reports/report";
import { checkOutput, emitReport, type ReportOutput } from "../output.ts";
import { type IsolatedSettings, runIsolated } from "../run-isolated.ts";
import { chooseTargets, describeCopies, type LibraryOptions } from "../targets/choose.ts";
import { adviceOnMissing } from "../targets/resolve.ts";

interface TestOptions extends Omit<IsolatedSettings, "mode">, ReportOutput, LibraryOptions {
  readonly bare?: boolean;
  readonly expect?: string;
  readonly update?: boolean;
}

function checkFlags({ bare, corrections, expect, update, out, json }: TestOptions): void {
  if (update && expect === undefined)
    throw new InputError("--update needs --expect FILE, the file to rewrite.");
  if (bare && corrections)
    throw new InputError("--bare switches off what --corrections checks. Give only one.");
  const files = [expect, out, json].flatMap((file) => (file === undefined ? [] : resolve(file)));
  if (new Set(files).size < files.length)
    throw new InputError("--expect, --out and --json must name different files.");
}

function loadExpectations(
  file: string,
  update = false,
): Expectations & { readonly isLegacy?: boolean } {
  if (update) checkWritable(file);
  if (existsSync(file)) return readExpectations(file);
  if (update) return parseExpectations(EXPECTATIONS_HEADER, file);
  throw new InputError(`Cannot read ${file}: there is no such file. Add --update to create it.`);
}

function rewrite(report: Report, { file }: Expectations): Expectations {
  // Read again, so that what was saved during the run is not lost.
  const current = loadExpectations(file, true);
  const text = updateExpectations(report, current, allIds);
  writeAtomically(file, text);
  const note = current.isLegacy ? " It was read as Windows-1252, and is now UTF-8." : "";
  process.stderr.write(`Updated ${file}.${note}\n`);
  return parseExpectations(text, file);
}

export async function run(labels: readonly string[], options: TestOptions): Promise<number> {
  const { bare, expect, update } = options;
  checkFlags(options);
  checkOutput(options);
  const targets = chooseTargets(labels, options);
  const expectations = expect === undefined ? undefined : loadExpectations(expect, update);
  const advice = labels.length === 0 ? adviceOnMissing(targets) : undefined;
  const mode = bare ? "bare" : labels.length === 0 ? "both" : "adapted";
  process.stderr.write(describeCopies(targets));

  try {
    let report = await runIsolated(targets, { ...options, mode, expectations });
    if (expectations !== undefined)
      report = applyExpectations(
        report,
        update ? rewrite(report, expectations) : expectations,
        allIds,
      );
    if (options.reporter === "json" || options.json !== undefined) {
      const ids = report.runs.flatMap(({ results }) => results.map(({ id }) => id));
      report = { ...report, examples: examplesOf(ids) };
    }
    return emitReport(report, options);
  } finally {
    if (advice !== undefined) process.stderr.write(`\n${advice}\n`);
  }
}
