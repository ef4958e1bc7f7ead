import { readFileSync } from "node:fs";
import * as aq from "arquero";
import * as dfd from "danfojs";
import { describe, expect, it } from "vitest";
import { summarise } from "../summarise.ts";
import { db } from "./backends.ts";
import { withUserDatabase } from "./user-database.ts";

const load = (name) =>
  JSON.parse(readFileSync(`node_modules/vega-datasets/data/${name}.json`, "utf8"));
const penguins = load("penguins");
const rawMovies = load("movies");
const movies = rawMovies.map((movie) => ({
  ...movie,
  Title: movie.Title === null ? null : String(movie.Title),
}));

/** The same summary by plain loops, for one measure. */
function byHand(rows, by, measure) {
  const keys = [...new Set(rows.map((row) => row[by]))].filter((key) => key !== null).sort();
  return keys.map((key) => {
    const values = rows.filter((row) => row[by] === key).map((row) => row[measure]);
    const present = values.filter((value) => value !== null);
    return [
      key,
      values.length,
      present.reduce((a, b) => a + b) / present.length,
      values.length - present.length,
    ];
  });
}

const nearly = (value) =>
  typeof value === "number" ? expect.closeTo(value, 9 - Math.log10(Math.abs(value) + 1)) : value;

const holders = {
  reference: (rows, use) => use(rows),
  arquero: (rows, use) => use(aq.from(rows)),
  danfo: (rows, use) => use(new dfd.DataFrame(rows)),
  duckdb: (rows, use) => withUserDatabase(rows, use),
};

describe.each([
  {
    name: "penguins",
    rows: penguins,
    by: "Species",
    key: "species",
    measure: "Beak Length (mm)",
    tidy: "beak_length_mm",
  },
  {
    name: "movies",
    rows: movies,
    by: "Major Genre",
    key: "major_genre",
    measure: "IMDB Rating",
    tidy: "imdb_rating",
  },
])("the summary of $name", ({ rows, by, key, measure, tidy }) => {
  it.each(Object.keys(holders))(
    "is computed by %s, and equals that of plain loops and of the reference",
    async (library) => {
      const expected = (await (await summarise(rows, by)).collect()).toRows();
      await holders[library](rows, async (table) => {
        const summary = await (await summarise(table, by)).collect();
        expect(summary.backend.name).toBe(library);
        expect(
          summary
            .toRows()
            .map((row) => [row[key], row.rows, row[`${tidy}_mean`], row[`${tidy}_missing`]]),
        ).toEqual(byHand(rows, by, measure).map((row) => row.map(nearly)));
        expect(summary.toRows().map(Object.entries)).toEqual(
          expected.map((row) => Object.entries(row).map(([name, value]) => [name, nearly(value)])),
        );
      });
    },
  );
});

describe("movie titles, which mix numbers and strings", () => {
  const row = rawMovies.findIndex((movie) => typeof movie.Title === "number");
  const refusal = {
    name: "DTypeError",
    message: expect.stringMatching(new RegExp(`"Title".*row ${row} holds ${rawMovies[row].Title}`)),
  };

  it.each(["reference", "arquero", "danfo"])("do not matter on %s", async (library) => {
    const summaryOf = (rows) =>
      holders[library](rows, async (table) =>
        (await (await summarise(table, "Major Genre")).collect()).toRows(),
      );
    expect(await summaryOf(rawMovies)).toEqual(await summaryOf(movies));
  });

  it("are refused by the strict constructor", () => {
    expect(() => db.fromRows(rawMovies)).toThrow(expect.objectContaining(refusal));
  });
});
