import { counted } from "../findings.ts";
import type { Collection } from "../provenance.ts";
import { isLongEnough, type RuleMaker } from "./rule.ts";

const MANY_COLUMNS = 5;
/** Few is at most one column in this many. */
const FEW_IN = 3;

export function isWideEnough(collection: Collection): boolean {
  return collection.names.length >= MANY_COLUMNS && isLongEnough(collection.rows, collection);
}

/** A frame of which nothing is read is left alone: it may be read after the tracer has stopped. */
export const unusedColumns: RuleMaker = () => {
  const collections: Collection[] = [];
  return {
    collected(collection) {
      if (isWideEnough(collection)) collections.push(collection);
    },
    sightings: () =>
      collections.flatMap(({ site, names, used, rows, milliseconds }) => {
        if (used.size === 0 || used.size * FEW_IN > names.length) return [];
        const wanted = names.filter((name) => used.has(name)).map((name) => JSON.stringify(name));
        return {
          site,
          message: `This collects ${counted(names.length, "column")}, of which only ${used.size} ${used.size === 1 ? "is" : "are"} read.`,
          rewrite: `Add select(${wanted.join(", ")}) before collect().`,
          rows,
          milliseconds,
        };
      }),
  };
};
