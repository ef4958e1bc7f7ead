import { UnsupportedError } from "@isoframe/standard/errors";

const NOT_FOUND = /^(?:ERR_)?MODULE_NOT_FOUND$/;

const DANFO_NOTE =
  '\n  If that hangs or fails on xlsx, add "overrides": { "xlsx": "0.18.5" } to your package.json first.';

/** Waits for an adapter, and turns the absence of its library into the command that installs it. */
export async function loadAdapter<Entry>(library: string, loading: Promise<Entry>): Promise<Entry> {
  try {
    return await loading;
  } catch (cause) {
    const { code, message } = cause as { code?: string; message?: string };
    if (!NOT_FOUND.test(code ?? "") || !message?.includes(`'${library}`)) throw cause;
    const version = library === "nodejs-polars" ? "@0.24.1" : "";
    const remedy = `Run npm install ${library}${version}${library === "danfojs" ? DANFO_NOTE : ""}`;
    throw new UnsupportedError(
      `this needs the package ${library}, which is not installed.`,
      remedy,
      { cause },
    );
  }
}
