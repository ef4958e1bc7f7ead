import { expect, it } from "vitest";
import { project } from "./project.ts";

/** Wrong on some values only, so that its results depend on which cases are generated. */
const SOMETIMES_WRONG = `
  import { reference } from "isoframe/reference";
  const mangle = (values) => values.length === 3 ? values.map(() => null) : values;
  export default {
    ...reference,
    name: "wrong",
    fromColumns: (columns, options) => reference.fromColumns(
      new Map([...(columns instanceof Map ? columns : Object.entries(columns))].map(([name, values]) => [name, mangle(values)])),
      options,
    ),
  };
`;

it("gives the same report whatever the jobs and the shards", async () => {
  const { isoframe, read } = project({ "wrong.mjs": SOMETIMES_WRONG });
  const test = (...more: string[]) =>
    isoframe([
      "test",
      "wrong.mjs",
      "--grep",
      "^nulls/|round-trip/pair$",
      "--runs",
      "1",
      "--seed",
      "7",
      ...more,
    ]);
  const untimed = (json: string) => ({ ...JSON.parse(json), timing: undefined });

  const whole = untimed((await test("--jobs", "2", "--reporter", "json")).stdout);
  expect(new Set(whole.runs[0].results.map(({ status }) => status))).toEqual(
    new Set(["pass", "fail"]),
  );
  expect(whole.pairs).toHaveLength(1);
  for (const part of [1, 2])
    await test("--jobs", "1", "--shard", `${part}/2`, "--json", `${part}.json`);

  const merged = await isoframe(["merge", "2.json", "1.json", "--out", "reports/all.json"]);
  expect(untimed(read("reports/all.json"))).toEqual(whole);
  expect(merged.code).toBe(1);
  expect((await isoframe(["merge", "1.json"])).stderr).toContain("has only shard 1 of 2");
});
