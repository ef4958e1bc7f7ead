/** Loops that are compiled for the names of a frame's columns, where the runtime allows it. */

const MIN_ROWS = 1024;
const MAX_COLUMNS = 128;
const KEPT_LOOPS = 32;

/** By their source, oldest first. A loop that has run before is already optimized. */
const loops = new Map<string, unknown>();

/** A browser reports even a caught attempt to compile as a breach of the page's policy. */
let mayCompile = !("SecurityPolicyViolationEvent" in globalThis);

export function paysToCompile(rows: number, columns: number): boolean {
  return mayCompile && rows >= MIN_ROWS && columns <= MAX_COLUMNS;
}

/** The function that `source` is the text of, or `undefined` if the runtime refuses. */
export function compiledLoop<Loop>(source: string): Loop | undefined {
  if (!loops.has(source)) {
    try {
      loops.set(source, new globalThis.Function(`return ${source}`)());
    } catch {
      mayCompile = false;
      return undefined;
    }
    if (loops.size > KEPT_LOOPS) loops.delete(loops.keys().next().value!);
  }
  return loops.get(source) as Loop;
}
