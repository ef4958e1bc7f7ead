import { arquero } from "@isoframe/arquero";
import { arrow } from "@isoframe/arrow";
import { danfo } from "@isoframe/danfo";
import { duckdb } from "@isoframe/duckdb";
import { startEmbedded } from "@isoframe/duckdb/driver/embedded";
import { polars } from "@isoframe/polars";
import { reference } from "@isoframe/reference";
import { afterAll, describe, expect, it } from "vitest";
import { differenceBetween } from "../src/cases/digest.ts";
import { forceReferenceTable, loadLibrary } from "../src/bench/libraries/load.ts";
import { Player } from "../src/bench/player.ts";
import { byHand, throughBackend } from "../src/bench/sides.ts";
import { SUITES } from "../src/bench/suites.ts";

const ROWS = { ops: 1000, tpch: 6000, scaling: 1000, nested: 300 };

const { connection, close } = await startEmbedded();
const db = await duckdb(connection);
afterAll(close);

async function accessTo({ name }) {
  if (name === "reference") return { force: forceReferenceTable };
  const library = await loadLibrary(name, connection);
  return name === "duckdb" ? { library, open: db.table } : { library };
}

const judge = new Player(throughBackend(reference));

async function wrongAnswers(suite, side) {
  const player = new Player(side);
  const wrong = [];
  // The cases that grow in rows are those of ops, so their smallest size is all that is new.
  for (const { id, shapes, axis } of SUITES[suite].cases) {
    const shape = shapes(ROWS[suite])[axis === "rows" || axis === undefined ? 0 : 1];
    const assignment = { suite, case: id, shape, seed: 7 };
    await player.prepare(assignment);
    await player.runFirst();
    const difference = differenceBetween(await judge.judge(assignment), await player.answer());
    if (difference !== undefined) wrong.push(`${id}: ${difference}`);
  }
  player.release();
  return wrong;
}

describe.each(Object.keys(SUITES))("every answer of %s is right", (suite) => {
  for (const backend of [reference, arquero, danfo, db, arrow, polars]) {
    it(`on ${backend.name}`, async () => {
      const side = throughBackend(backend, await accessTo(backend));
      expect(await wrongAnswers(suite, side)).toEqual([]);
    });
  }
  for (const name of SUITES[suite].handWritten) {
    it(`by hand-written ${name}`, async () => {
      expect(await wrongAnswers(suite, byHand(await loadLibrary(name, connection)))).toEqual([]);
    });
  }
});
