import { runCase } from "@isoframe/conformance/case/run";
import { call, df } from "@isoframe/conformance/case/case";
import { printCase } from "@isoframe/conformance/case/print";
import { generatedTests } from "@isoframe/conformance/generated/index";
import { reference } from "@isoframe/reference";
import { describe, expect, it } from "vitest";
import { deserialize, scan, serialize } from "../src/index.ts";
import { groupItems } from "../src/plan/graph.ts";
import { isValidPlan } from "./wire-fixture.ts";

/** Cases of one operation differ mostly in their data, which does not travel. */
const CASES_OF_ONE_OPERATION = 2;

function casesOf(test) {
  if (test.id.includes("programs/")) return [...test.cases({ seed: 9, runs: 2 })];
  const all = [...test.cases({ seed: 9, runs: 0 })];
  const stride = Math.ceil(all.length / CASES_OF_ONE_OPERATION);
  return all.filter((_, at) => (all.length - 1 - at) % stride === 0);
}

/** Only frames travel, so a column or a scalar is put in one. */
function asFrame({ tables, program, gives }) {
  return {
    tables,
    program: gives ? call(call(df, "select"), "select", { value: program }) : program,
  };
}

/** Builds the program on scans, and runs what comes off the wire on the reference. */
async function runOverTheWire({ tables, program }) {
  const [frames, scans] = [{}, {}];
  const scanning = {
    fromColumns(columns, { schema }) {
      const name = `table ${Object.keys(frames).length}`;
      frames[name] = reference.fromColumns(columns, { schema });
      const { columnNames } = frames[name];
      scans[name] = scan(name, new Map(columnNames.map((column) => [column, schema[column]])));
      return scans[name];
    },
  };
  let json;
  const send = (frame) => deserialize((json = serialize(frame)), frames);
  const observation = await runCase(scanning, { tables, program: call(program, "pipe", send) });
  return { observation, json, scans };
}

const outcome = ({ table, error }) => table ?? `${error.name}: ${error.message}`;

describe("a generated program survives the wire", () => {
  it.each([...groupItems(generatedTests, ({ id }) => id.split("/")[0])])("%s", async (_, tests) => {
    let sent = 0;
    for (const subject of tests.flatMap(casesOf).map(asFrame)) {
      const code = printCase({ ...subject, tables: [] });
      const { observation, json, scans } = await runOverTheWire(subject);
      expect(outcome(observation), code).toEqual(outcome(await runCase(reference, subject)));
      if (json === undefined) continue;
      sent++;
      expect(isValidPlan(JSON.parse(json)), code).toBe(true);
      expect(serialize(deserialize(json, scans)), code).toBe(json);
    }
    expect(sent).toBeGreaterThan(0);
  });
});
