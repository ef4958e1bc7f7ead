import { Ajv, type ValidateFunction } from "ajv";
import schemaV1 from "../schema/report-v1.json" with { type: "json" };
import schemaV2 from "../schema/report-v2.json" with { type: "json" };
import { decodeText } from "./decode-text.ts";
import { InputError } from "./input-error.ts";
import { type Report, REPORT_VERSION, runKey, runTitle } from "./report.ts";

export const LARGEST_REPORT = 256 * 2 ** 20;

let ajv: Ajv | undefined;

/** Ajv compiles each schema once, and keeps the result. */
function validatorOf(version: number): ValidateFunction<Report> {
  ajv ??= new Ajv({ allowUnionTypes: true });
  return ajv.compile<Report>(version === 1 ? schemaV1 : schemaV2);
}

function parseJson(text: string, file: string): unknown {
  if (text.trim() === "") throw new InputError(`${file} is empty.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.trimStart().startsWith("{"))
      throw new InputError(`${file} is not a JSON report. Write one with --reporter json.`);
    throw new InputError(`${file} is truncated or damaged: ${(error as Error).message}.`);
  }
}

function firstRepeat<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): Item | undefined {
  const seen = new Set<string>();
  return items.find((item) => seen.size === seen.add(keyOf(item)).size);
}

/** What a JSON Schema cannot say. A repeated result could stand in for a missing one. */
function checkDistinct({ runs }: Report, file: string): void {
  const twice = firstRepeat(runs, runKey);
  if (twice !== undefined) throw new InputError(`${file} holds two runs of ${runTitle(twice)}.`);
  for (const run of runs) {
    const result = firstRepeat(run.results, ({ id }) => id);
    if (result !== undefined)
      throw new InputError(`${file} holds two results of ${result.id} for ${runTitle(run)}.`);
  }
}

/** Decodes and validates a JSON report. Each error names `file` and the cause. */
export function parseReport(content: Uint8Array | string, file: string): Report {
  if (content.length > LARGEST_REPORT)
    throw new InputError(`${file} is over the limit of 256 MiB for a report.`);
  const text =
    typeof content === "string" ? content.replace(/^\uFEFF/, "") : decodeText(content, file);
  const value = parseJson(text, file);
  const { version, runs } = Object(value) as Record<string, unknown>;
  if (typeof version === "number" && version > REPORT_VERSION) {
    throw new InputError(
      `${file} is of version ${version}, which is newer than this isoframe can read (version ${REPORT_VERSION}). Upgrade isoframe.`,
    );
  }
  if (typeof version !== "number" || runs === undefined)
    throw new InputError(
      `${file} is not an isoframe report: it needs a numeric "version" and "runs".`,
    );

  const validate = validatorOf(version);
  if (!validate(value)) {
    const { instancePath, message, params } = validate.errors![0]!;
    const allowed = (params.allowedValues as unknown[] | undefined)?.join(", ");
    throw new InputError(
      `${file} is not a valid report: ${instancePath || "it"} ${message}${allowed ? ` (${allowed})` : ""}.`,
    );
  }
  checkDistinct(value, file);
  return value;
}
