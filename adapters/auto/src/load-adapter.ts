import { UnsupportedError } from "@isoframe/standard/errors";
import { installationOf } from "./installation.ts";

const NOT_FOUND = /^(?:ERR_)?MODULE_NOT_FOUND$/;

/** Waits for an adapter, and turns the absence of its library into the command that installs it. */
export async function loadAdapter<Entry>(library: string, loading: Promise<Entry>): Promise<Entry> {
  try {
    return await loading;
  } catch (cause) {
    const { code, message } = cause as { code?: string; message?: string };
    if (!NOT_FOUND.test(code ?? "") || !message?.includes(`'${library}`)) throw cause;
    const remedy = `Run ${installationOf([library]).join("\n  ")}`;
    throw new UnsupportedError(
      `this needs the package ${library}, which is not installed.`,
      remedy,
      { cause },
    );
  }
}
