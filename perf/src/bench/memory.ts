/** Resident memory, which unlike the JS heap includes that of WebAssembly and of native code. */
import { readFileSync, writeFileSync } from "node:fs";

/** Linux lets a process reset its own high-water mark. */
function resetPeak(): boolean {
  try {
    writeFileSync("/proc/self/clear_refs", "5");
    return true;
  } catch {
    return false;
  }
}

/** Frees what earlier cases left. Native memory goes only once the event loop has run finalizers. */
export async function collectGarbage(): Promise<void> {
  globalThis.gc?.();
  await new Promise(setImmediate);
}

/** Starts watching, and gives a function for the most bytes that were resident since. */
export function watchPeak(): () => number {
  if (resetPeak())
    return () =>
      1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))![1]);
  const before = process.resourceUsage().maxRSS;
  return () => {
    const { maxRSS } = process.resourceUsage();
    return maxRSS > before ? 1024 * maxRSS : process.memoryUsage.rss();
  };
}
