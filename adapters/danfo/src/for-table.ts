/** The backend for a frame that `isoframe/auto` has met, on the copy of Danfo.js that made it. */
import type { Backend } from "@isoframe/standard";
import type * as Danfo from "danfojs";
import { backendOn, boundBackend } from "./backend.ts";
import type { Library } from "./library/binding.ts";

/** The classes of an object, from the most basic one on. */
function classesOf(object: unknown): unknown[] {
  const prototype = Object.getPrototypeOf(object) as object;
  return Object.getPrototypeOf(prototype) === null
    ? []
    : [...classesOf(prototype), prototype.constructor];
}

/** The result of a method leads only to the base of the exported `DataFrame`, which does as well. */
function reachedFrom(frame: unknown): Library {
  const [NDframe, Base, DataFrame = Base] = classesOf(frame) as [
    Library["NDframe"],
    Library["DataFrame"],
    Library["DataFrame"]?,
  ];
  const series = new DataFrame([[0]], { columns: ["cells"] }).column("cells");
  const Series = series.constructor as Library["Series"];
  return { version: "unknown", NDframe, DataFrame, Series };
}

/** The whole library, where it can be loaded by name and is the copy that made the frame. */
async function installedFor(frame: unknown, name: string): Promise<Library | undefined> {
  try {
    const { __version, DataFrame, Series, NDframe, concat, merge, Utils } = (await import(
      /* @vite-ignore */ /* webpackIgnore: true */ name
    )) as typeof Danfo;
    if (!(frame instanceof NDframe)) return undefined;
    return { version: __version, DataFrame, Series, NDframe, concat, merge, Utils };
  } catch {
    return undefined;
  }
}

async function bind(frame: unknown): Promise<Backend> {
  const installed = await installedFor(frame, "danfojs");
  // The entry may have been loaded in the meantime.
  return boundBackend() ?? backendOn(installed ?? reachedFrom(frame));
}

export function backendFor(table: unknown): Backend | Promise<Backend> {
  return boundBackend() ?? bind(table);
}
