import { realpathSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";

function real(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    // A merged report may name a file that this machine does not have.
    return resolve(path);
  }
}

/** A path as GitHub's annotations need it: from the root of the workspace, if it lies there. */
export function workspacePath(path: string): string | undefined {
  const within = relative(real(process.env.GITHUB_WORKSPACE || "."), real(path));
  const segments = within.split(sep);
  return segments[0] === ".." || isAbsolute(within) ? undefined : segments.join("/");
}
