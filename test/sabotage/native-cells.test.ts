import { breakCall } from "./break-calls.ts";
import { arquero } from "@isoframe/arquero";
import { libraryNamed } from "@isoframe/conformance/alone/index";
import { reasonLeftOut } from "@isoframe/conformance/alone/questions";
import { runAlone } from "@isoframe/conformance/alone/run-test";
import { backendTestsById } from "@isoframe/conformance/runner/catalogue";
import { seedFor } from "@isoframe/conformance/test-seed";
import { WayLog } from "@isoframe/conformance/runner/ways";
import { danfo } from "@isoframe/danfo";
import { groupItems } from "@isoframe/standard/plan/graph";
import { expect, it } from "vitest";

const cells = groupItems(
  [...backendTestsById.values()].filter((test) => reasonLeftOut(test) === undefined),
  ({ id }) => id.split("/", 2).join("/"),
);

const optionsFor = ({ id }) => ({ seed: seedFor(42, id), runs: 1, shrinks: false });

class NotNative extends Error {}

/** Stops at the first case that is corrected or emulated, after which no test becomes native. */
async function isNative(backend, test): Promise<boolean> {
  const log = new WayLog(test);
  const stop = log.watch(backend);
  const onCase = (): void => {
    const { way, corrections } = log.summary;
    if (way === "emulated" || corrections !== undefined) throw new NotNative();
  };
  try {
    const { status } = await test.run(backend, { ...optionsFor(test), onCase });
    return status === "pass" && log.summary.way === "native";
  } catch (error) {
    if (error instanceof NotNative) return false;
    throw error;
  } finally {
    stop();
  }
}

async function someFailsWithout(call: string, backend, tests): Promise<boolean> {
  const mend = await breakCall(call);
  try {
    for (const test of tests)
      if ((await test.run(backend, optionsFor(test))).status === "fail") return true;
    return false;
  } finally {
    mend();
  }
}

/** With these a script arranges its columns, around the operation of its cell. */
const ARRANGING = new Set([
  ...["Table.select", "Table.rename", "Table.ungroup", "Table.unorder", "aq.not"],
  ...["DataFrame.loc", "DataFrame.rename", "Groupby.col"],
]);

/** An operator has no name to break, so the verb that compiles it stands for it. */
const COMPILING = new Set(["Table.derive"]);

/** These only lead from a frame to a Series and back, and the adapter begins with the Series. */
const TO_AND_FROM_SERIES = new Set(["DataFrame.column", "DataFrame.addColumn"]);

function callsForTheJob(made: readonly string[] = []): string[] {
  const calls = made.filter((call) => !TO_AND_FROM_SERIES.has(call));
  const working = calls.filter((call) => !ARRANGING.has(call));
  const named = working.filter((call) => !COMPILING.has(call));
  return [named, working, [...calls]].find((each) => each.length > 0) ?? [];
}

it.each([
  ["Arquero", arquero, ["Table.join_left", "Table.join_full", "Table.derive", "op.median"]],
  ["Danfo.js", danfo, ["Series.add", "Series.mean", "Series.sum", "Series.str.trim"]],
])("%s: a native cell fails when the library's operation is broken", async (_, backend, some) => {
  const library = await libraryNamed(backend.name);
  const broken = new Set<string>();
  const falseLabels: string[] = [];
  for (const [cell, tests] of cells) {
    const natives = [];
    for (const test of tests) if (await isNative(backend, test)) natives.push(test);
    const alone = [];
    for (const test of natives) alone.push(await runAlone(library, test, optionsFor(test)));
    const compared = alone.filter(({ status }) => status !== "skip");
    if (compared.length > 0 && compared.every(({ status }) => status === "unsupported"))
      falseLabels.push(`${cell}, which the library lacks: ${compared[0].reason}`);

    const uses = alone.flatMap(({ calls }, at) =>
      callsForTheJob(calls).map((call) => ({ call, test: natives[at] })),
    );
    for (const [call, same] of groupItems(uses, (use) => use.call)) {
      broken.add(call);
      const witnesses = same.map(({ test }) => test);
      if (!(await someFailsWithout(call, backend, witnesses)))
        falseLabels.push(`${cell}, which passes without ${call}: ${witnesses[0].id}`);
    }
  }
  expect(falseLabels).toEqual([]);
  expect([...broken]).toEqual(expect.arrayContaining(some));
});
