/**
 * How many rows a library has room for. Running out of memory ends the process, so an adapter has
 * to refuse beforehand. The measure is the size of the memory and not what is free of it, so that
 * a program's outcome does not depend on when garbage was last collected.
 */

/** A library's way of holding some table. */
export interface Footprint {
  readonly library: string;
  /** In JS arrays, or in native buffers. */
  readonly place: "heap" | "memory";
  /** At the peak, with what is needed to make the table and to read it. */
  readonly bytesPerRow: number;
}

type Sizes = Readonly<Record<Footprint["place"], number>>;

interface Runtime {
  readonly performance?: { readonly memory?: { readonly jsHeapSizeLimit: number } };
  readonly process?: {
    getBuiltinModule?(name: string): unknown;
    constrainedMemory?(): number | undefined;
    readonly report?: { getReport(): Partial<Diagnosis> };
  };
}

interface Diagnosis {
  readonly javascriptHeap: { readonly memoryLimit: number };
  readonly resourceUsage: { readonly total_memory: number };
}

/** V8 aborts when `push` outgrows an array of 112,813,858, and other rows have 32-bit addresses. */
const MAX_ROWS: Sizes = { heap: 112_000_000, memory: 2 ** 31 - 1 };
/** For a runtime that does not tell. */
const USUAL_BYTES: Sizes = { heap: 2 ** 32, memory: 2 ** 34 };
/** For the young generation, which counts as heap but takes no large array, and for the code. */
const RESERVED_BYTES = 2 ** 27;
/** The rest is left to the inputs and to the program. */
const USABLE_SHARE = 0.8;
/** Any runtime has room for this, and need not be asked. */
const TRIFLING_BYTES = 2 ** 24;

let sizes: Sizes | undefined;

function askRuntime(): Sizes {
  const { process, performance } = globalThis as Runtime;
  const v8 = process?.getBuiltinModule?.("node:v8") as
    { getHeapStatistics(): { heap_size_limit: number } } | undefined;
  const os = process?.getBuiltinModule?.("node:os") as { totalmem(): number } | undefined;
  // Before Node 20.16 only the slow diagnostic report tells, short of an import that bundlers see.
  const report = v8 === undefined ? process?.report?.getReport() : undefined;
  const heap =
    v8?.getHeapStatistics().heap_size_limit ??
    report?.javascriptHeap?.memoryLimit ??
    performance?.memory?.jsHeapSizeLimit;
  const machine = os?.totalmem() ?? report?.resourceUsage?.total_memory;
  return {
    heap: heap || USUAL_BYTES.heap,
    memory: Math.min(machine || USUAL_BYTES.memory, process?.constrainedMemory?.() || Infinity),
  };
}

export function roomFor({ place, bytesPerRow }: Footprint): number {
  sizes ??= askRuntime();
  const bytes = Math.max(USABLE_SHARE * (sizes[place] - RESERVED_BYTES), TRIFLING_BYTES);
  return Math.min(Math.floor(bytes / bytesPerRow), MAX_ROWS[place]);
}

export function fits(rows: number, footprint: Footprint): boolean {
  return rows * footprint.bytesPerRow <= TRIFLING_BYTES || rows <= roomFor(footprint);
}

/** The limit and its cause, for an error. */
export function describeRoom(footprint: Footprint): string {
  const { library, place } = footprint;
  const rows = roomFor(footprint);
  if (rows === MAX_ROWS[place]) return `${library} holds at most ${rows}`;
  const where = place === "heap" ? "a JavaScript heap" : "a memory";
  const size = Math.round(sizes![place] / 2 ** 20);
  return `${library} has room for ${rows} such rows in ${where} of ${size} MiB`;
}
