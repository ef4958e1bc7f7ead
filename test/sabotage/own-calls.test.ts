import { breakCall } from "./break-calls.ts";
import { arquero } from "@isoframe/arquero";
import { runSuite } from "@isoframe/conformance";
import { danfo } from "@isoframe/danfo";
import { describe, expect, it } from "vitest";

const cellOf = ({ id }) => id.split("/", 2).join("/");
const shown = ({ status, failure }) => `${status} ${failure?.script} ${failure?.received}`;

async function bareResults(backend, grep) {
  return (await runSuite(backend, { bare: true, runs: 1, grep })).runs[0].results;
}

describe.each([
  [
    arquero,
    ["Table.pivot", "Table.fold", "Table.dedupe", "Table.impute", "Table.join_left", "op.median"],
  ],
  [
    danfo,
    ["Groupby.sum", "DataFrame.sortValues", "DataFrame.dropNa", "DataFrame.mean", "dfd.merge"],
  ],
])("$name alone", (backend, everydayCalls) => {
  it(
    "turns each cell that names a call when that call is broken",
    { timeout: 400_000 },
    async () => {
      const results = await bareResults(backend);
      // For each call, one test of each cell that names it: one that agrees, where there is one.
      const witnesses = new Map();
      for (const result of results) {
        for (const call of result.calls ?? []) {
          const byCell = witnesses.get(call) ?? new Map();
          const earlier = byCell.get(cellOf(result));
          if (earlier?.status !== "pass") byCell.set(cellOf(result), result);
          witnesses.set(call, byCell);
        }
      }
      expect([...witnesses.keys()]).toEqual(expect.arrayContaining(everydayCalls));

      const unturned = [];
      for (const [call, byCell] of witnesses) {
        const before = new Map([...byCell.values()].map((result) => [result.id, shown(result)]));
        const mend = await breakCall(call);
        const after = await bareResults(backend, `^(${[...before.keys()].join("|")})$`).finally(
          mend,
        );
        for (const result of after)
          if (shown(result) === before.get(result.id)) unturned.push(`${call} in ${result.id}`);
      }
      expect(unturned).toEqual([]);
    },
  );
});
