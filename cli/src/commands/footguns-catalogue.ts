import { isBackend } from "@isoframe/conformance/runner/subject";
import { measureCatalogue } from "@isoframe/perf/footguns/catalogue";
import { referenceEngine } from "@isoframe/reference/engine";
import { FOOTGUN_RULES } from "@isoframe/reports/footguns";
import { formatReport } from "@isoframe/reports/formats/index";
import { InputError } from "@isoframe/reports/input-error";
import { DEFAULT_SEED, type Report, REPORT_VERSION } from "@isoframe/reports/report";
import type { Backend } from "@isoframe/standard";
import { defineBackend } from "@isoframe/standard/backend/define-backend";
import { emit, wantsColour } from "../output.ts";
import { Progress } from "../progress.ts";
import { loadTargets } from "../targets/load.ts";
import { resolveTargets } from "../targets/resolve.ts";
import type { FootgunsOptions } from "./footguns-options.ts";

export async function run(labels: readonly string[], options: FootgunsOptions): Promise<number> {
  const { reporter, out, ignore, catalogueRows = 100_000, catalogueSamples = 7 } = options;
  if (reporter === "github" || ignore !== undefined)
    throw new InputError("--reporter github and --ignore are for a script, not for --catalogue.");
  const flag = labels.find((label) => label.startsWith("-"));
  if (flag !== undefined)
    throw new InputError(`Unknown option ${flag}. See isoframe footguns --help.`);

  const backends = (await loadTargets(resolveTargets(labels))).map((subject) => {
    if (isBackend(subject)) return subject;
    throw new InputError(
      `${subject.name} has only the interchange protocol, so it cannot run the programs.`,
    );
  });
  const progress = new Progress();
  let started = 0;
  try {
    const footguns = await measureCatalogue(backends, {
      rows: catalogueRows,
      seed: DEFAULT_SEED,
      samples: catalogueSamples,
      other: defineBackend(referenceEngine) as Backend,
      onProgress: () => progress.update(started++, backends.length * FOOTGUN_RULES.length),
    }).finally(() => progress.stop());
    const report: Report = { version: REPORT_VERSION, seed: DEFAULT_SEED, runs: [], footguns };
    emit(formatReport(report, reporter, { colour: wantsColour(out) }), out);
    return Number(
      footguns.measurements.some(({ status }) => status === "different" || status === "error"),
    );
  } finally {
    for (const backend of backends) await (backend as { close?(): unknown }).close?.();
  }
}
