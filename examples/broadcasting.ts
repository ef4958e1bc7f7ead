/** A reduction has length one: alone it gives one row, and beside a column it is repeated. */
import { col, type DataFrame } from "isoframe";

const meanSepalLength = col("sepalLength").mean().rename("meanSepalLength");

export function meanAlone(iris: DataFrame): DataFrame {
  return iris.select(meanSepalLength);
}

export function meanBesideSpecies(iris: DataFrame): DataFrame {
  return iris.select("species", meanSepalLength);
}
