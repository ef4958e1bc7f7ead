import type { Engine } from "./contract.ts";

/** The engine with some members replaced. Spreading it would lose the methods of a class. */
export function engineWith(engine: Engine, replaced: Partial<Engine>): Engine {
  const { name, level, extensions, corrections, sharesMemory, steps, lazy } = engine;
  return {
    ...{ name, level, extensions, corrections, sharesMemory, steps, lazy },
    get libraryVersion() {
      return engine.libraryVersion;
    },
    load: (...args) => engine.load(...args),
    read: (...args) => engine.read(...args),
    fromNative: (...args) => engine.fromNative(...args),
    toNative: (...args) => engine.toNative(...args),
    ...replaced,
  };
}
