import type { Engine, Lowerings } from "@isoframe/standard/contract/contract";
import { EXTENSIONS } from "./extensions.ts";

let engine: Engine;

/**
 * The reference as a fallback that is fetched when a step first needs it, so that a bundler keeps
 * it out of the first download of an adapter that seldom does. An emulated step always begins by
 * loading its inputs, so the other members are never used before `engine` is set.
 */
export const deferredReferenceEngine: Engine = {
  name: "reference",
  libraryVersion: "",
  level: 2,
  extensions: EXTENSIONS,
  async load(data, context) {
    engine = (await import("./engine.ts")).referenceEngine;
    return engine.load(data, context);
  },
  get steps(): Partial<Lowerings<unknown>> {
    return engine.steps;
  },
  read: (...args) => engine.read(...args),
  fromNative: (...args) => engine.fromNative(...args),
  toNative: (...args) => engine.toNative(...args),
};
