/**
 * Breaks one call of Arquero or Danfo.js in this process, by the name that a report gives it.
 * Import this before anything that imports either library.
 */
import * as aq from "arquero";
import { aggregateFunctions, functions, windowFunctions } from "arquero/src/op/index.js";
import { vi } from "vitest";

const { brokenExports, breakable } = vi.hoisted(() => {
  const brokenExports = new Set();
  /** A module's exports cannot be replaced, so its functions are given out behind a switch. */
  const breakable = (prefix, exports) => {
    const guard = (name, value) =>
      typeof value === "function" && /^[a-z]/.test(name) && name !== "default"
        ? (...args) => {
            if (brokenExports.has(`${prefix}.${name}`)) throw new Error(`${name} is broken`);
            return value(...args);
          }
        : value;
    return Object.fromEntries(Object.entries(exports).map(([name, v]) => [name, guard(name, v)]));
  };
  return { brokenExports, breakable };
});

vi.mock("arquero", async (original) => breakable("aq", await original()));
vi.mock("danfojs", async (original) => {
  const exports = breakable("dfd", (await original()).default);
  exports.DataFrame = new Proxy(exports.DataFrame, {
    construct(DataFrame, args) {
      if (brokenExports.has("dfd.DataFrame")) throw new Error("DataFrame is broken");
      return new DataFrame(...args);
    },
  });
  return { ...exports, default: exports };
});

/** The object of the chain that has the member, which may be a base class's prototype. */
function ownerOf(object, name) {
  if (object === null) throw new Error(`There is no ${name} to break.`);
  return Object.hasOwn(object, name) ? object : ownerOf(Object.getPrototypeOf(object), name);
}

function replace(object, name, descriptorFor) {
  const owner = ownerOf(object, name);
  const before = Object.getOwnPropertyDescriptor(owner, name);
  Object.defineProperty(owner, name, descriptorFor(before));
  return () => void Object.defineProperty(owner, name, before);
}

async function danfoPrototype(owner) {
  const { DataFrame, Series } = await import("danfojs");
  const instances = {
    DataFrame: () => new DataFrame({ a: [1] }),
    Series: () => new Series([1]),
    Groupby: () => new DataFrame({ a: [1] }).groupby(["a"]),
    "Series.str": () => new Series(["a"]).str,
    "Series.dt": () => new Series(["2020-01-01"]).dt,
  };
  return Object.getPrototypeOf(instances[owner]());
}

/** Makes a call such as `Table.pivot`, `op.median` or `Groupby.sum` throw. Gives what mends it. */
export async function breakCall(call) {
  const at = call.lastIndexOf(".");
  const [owner, name] = [call.slice(0, at), call.slice(at + 1)];
  const fail = () => {
    throw new Error(`${call} is broken`);
  };
  const failing = (before) => ("get" in before ? { get: fail } : { value: fail });
  if (owner === "aq" || owner === "dfd") {
    brokenExports.add(call);
    return () => void brokenExports.delete(call);
  }
  if (owner === "Table") return replace(aq.ColumnTable.prototype, name, failing);
  if (owner !== "op") return replace(await danfoPrototype(owner), name, failing);
  if (Object.hasOwn(functions, name)) return replace(functions, name, failing);
  const definitions = Object.hasOwn(windowFunctions, name) ? windowFunctions : aggregateFunctions;
  return replace(definitions, name, ({ value }) => ({ value: { ...value, create: fail } }));
}
