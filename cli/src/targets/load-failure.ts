/** Puts the failure of a working copy to load in terms of that copy, with no path of the machine. */
import { pathToFileURL } from "node:url";
import { InputError } from "@isoframe/reports/input-error";
import { pathFrom, type WorkingCopy } from "./working-copy.ts";

/** An adapter may have wrapped the error in advice on installing a release, which is no help here. */
function missingModule(error: unknown): Error | undefined {
  for (const each of [error, (error as Error | undefined)?.cause]) {
    const { code = "" } = Object(each) as { code?: string };
    if (/^(ERR_)?MODULE_NOT_FOUND$/.test(code)) return each as Error;
  }
  return undefined;
}

export function explainLoadFailure(error: unknown, { directory, given }: WorkingCopy): unknown {
  const path = pathFrom(process.cwd(), directory);
  const shorten = (text: string): string =>
    text.replaceAll(pathToFileURL(directory).href, () => path).replaceAll(directory, () => path);
  const missing = missingModule(error);
  if (missing !== undefined) {
    return new InputError(
      `The working copy in ${given} lacks a module: ${shorten(missing.message.split("\n")[0]!)}\n` +
        "  Install its dependencies and build it, or correct the import.",
    );
  }
  if (error instanceof Error) {
    for (const part of ["stack", "message"] as const)
      Reflect.set(error, part, shorten(String(error[part])));
  }
  return error;
}
