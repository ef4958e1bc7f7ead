/** Where an error was thrown, in words that are the same on every machine. */

const MOST_FRAMES = 4;
const MOST_CAUSES = 8;
/** How much is kept of a path that has nothing in common with the working directory. */
const LAST_SEGMENTS = 3;

interface Frame {
  readonly name: string;
  /** With forward slashes, and without a scheme, a host or a query. */
  readonly path: string;
  readonly position: string;
  /** It is not on the stack, but awaits what is. */
  readonly awaits: boolean;
}

const FRAME_FORMS = [
  /^\s+at (?<awaits>async )?(?<name>.*?) \((?<place>.+):(?<position>\d+:\d+)\)$/,
  /^\s+at (?<awaits>async )?(?<place>.+):(?<position>\d+:\d+)$/,
  // Firefox and Safari.
  /^(?<awaits>async\*)?(?<name>[^@]*)@(?<place>.+):(?<position>\d+:\d+)$/,
];

/** Node's internals, WebAssembly, and code that was made from text. */
const HAS_NO_FILE = /^(node:|wasm:|data:|blob:|eval at |evalmachine\.|\[eval|<)| line \d+ > /;

function pathOf(place: string): string {
  let path = place;
  if (/^[a-z][\w+.-]+:\/\//i.test(place)) {
    path = place.replace(/^[^/]+\/\/[^/]*|[?#].*$/g, "");
    try {
      path = decodeURIComponent(path);
    } catch {
      // A stray percent sign stands for itself.
    }
  }
  return path.replaceAll("\\", "/").replace(/^\/(?=[a-z]:\/)/i, "");
}

function framesOf({ stack, message }: Partial<Error>): Frame[] {
  if (typeof stack !== "string") return [];
  // A message may quote another stack.
  const lines =
    typeof message === "string" && message.includes("\n") ? stack.replace(message, "") : stack;
  return lines.split("\n").flatMap((line) => {
    const parts = FRAME_FORMS.map((form) => form.exec(line)?.groups).find(Boolean);
    if (parts === undefined || HAS_NO_FILE.test(parts.place!)) return [];
    return {
      name: parts.name || "<anonymous>",
      path: pathOf(parts.place!),
      position: parts.position!,
      awaits: parts.awaits !== undefined,
    };
  });
}

/** From a stack, since a bundler may drop `import.meta.url` or move this file. */
function ownPath(): string {
  return framesOf(new Error())[0]?.path ?? "";
}

/** Recognises isoframe's files: as a dependency, as built, and as source. */
function ownFiles(): (path: string) => boolean {
  const here = ownPath();
  const folder = here.slice(0, here.lastIndexOf("/") + 1);
  const root = /^(.*\/)conformance\/src\/\w+\/$/.exec(folder)?.[1];
  const WORKSPACES =
    /^(dist|(standard|reference|adapters\/\w+|conformance|reports|perf|cli)\/src)\//;
  return (path) => {
    if (/\/node_modules\/isoframe\/(?!node_modules\/)/.test(path) || path === here) return true;
    if (root !== undefined)
      return path.startsWith(root) && WORKSPACES.test(path.slice(root.length));
    return folder.endsWith("/dist/") && path.startsWith(folder);
  };
}

function workingDirectory(): string[] {
  const { process } = globalThis as { process?: { cwd?(): string } };
  try {
    return pathOf(process?.cwd?.() ?? "")
      .split("/")
      .filter(Boolean);
  } catch {
    // It has been removed.
    return [];
  }
}

function relativePath(path: string): string {
  const [from, to] = [workingDirectory(), path.split("/").filter(Boolean)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const installed = to.lastIndexOf("node_modules");
  if (installed >= shared) return to.slice(installed).join("/");
  if (!/^(\/|[a-z]:\/)/i.test(path)) return path;
  if (shared === 0 && from.length > 0) return ["…", ...to.slice(1).slice(-LAST_SEGMENTS)].join("/");
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}

/** The frames of the error, or of its cause where isoframe has only put it in other words. */
function foreignFrames(error: unknown, isOwn: (path: string) => boolean, depth = 0): Frame[] {
  if (typeof error !== "object" || error === null || depth > MOST_CAUSES) return [];
  const frames = framesOf(error);
  if (frames[0] === undefined || isOwn(frames[0].path)) {
    const ofCause = foreignFrames((error as Error).cause, isOwn, depth + 1);
    if (ofCause.length > 0) return ofCause;
  }
  // What awaits isoframe is whoever started the suite, and has no part in the error.
  const end = frames.findIndex(({ path, awaits }) => awaits && isOwn(path));
  return frames.slice(0, end < 0 ? undefined : end).filter(({ path }) => !isOwn(path));
}

/**
 * The top frames of whatever was thrown, outside isoframe and Node, each as
 * `name (path:line:column)`. A path starts at the working directory, or at the last `node_modules`.
 */
export function topFrames(error: unknown): string[] {
  try {
    return foreignFrames(error, ownFiles())
      .slice(0, MOST_FRAMES)
      .map(({ name, path, position }) => `${name} (${relativePath(path)}:${position})`);
  } catch {
    // Anything can be thrown, including an object whose properties throw.
    return [];
  }
}

/** The `stack` of a failure, to be spread into it. Empty if no frame is worth showing. */
export function stackOf(error: unknown): { stack?: string[] } {
  const stack = topFrames(error);
  return stack.length === 0 ? {} : { stack };
}
