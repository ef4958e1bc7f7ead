import { parseReport } from "@isoframe/reports";
import { describe, expect, it } from "vitest";
import { project } from "../../cli/test/project.ts";

const SMALL = ["--rows", "1000"];

/** It loops for ever on the input of filter/string, and loses a row of that of sort/float. */
const FLAWED = `
  import { reference } from "isoframe/reference";
  export default {
    ...reference,
    fromColumns(columns, options) {
      const frame = reference.fromColumns(columns, options);
      if ("word" in columns) frame.collect = async () => ({ filter() { for (;;); } });
      return Object.keys(columns).join() === "id,x" ? frame.sliceRows(1) : frame;
    },
  };
`;

describe("isoframe bench", () => {
  it("times the reference beside hand-written Arquero and Polars", async () => {
    const { isoframe, read } = project();
    const flags = ["--grep", "^filter/float$", "--json", "bench.json", "--reporter", "markdown"];
    const { code, stdout } = await isoframe(["bench", "reference", ...SMALL, ...flags]);
    expect(code).toBe(0);
    expect(stdout).toContain("| reference / hand-written arquero | 1 of 1 |");
    expect(stdout).toContain("| reference / hand-written polars | 1 of 1 |");
    const [{ measurements }] = parseReport(read("bench.json"), "bench.json").benchmarks;
    expect(measurements.map(({ milliseconds }) => milliseconds.samples >= 3)).toEqual([
      true,
      true,
      true,
    ]);
  });

  it("cuts off an endless case, refuses a wrong answer, and carries on", async () => {
    const { isoframe } = project({ "flawed.mjs": FLAWED });
    const grep = "^(filter/string|reduce/deviation|sort/float)$";
    const flags = ["--grep", grep, "--timeout", "5", "--check", "--reporter", "json"];
    const { code, stdout } = await isoframe(["bench", "./flawed.mjs", ...SMALL, ...flags]);
    expect(JSON.parse(stdout).benchmarks[0].measurements).toMatchObject([
      { status: "timeout", message: "It did not finish within 5 s." },
      { status: "ok" },
      { status: "wrong", message: "It has 999 rows, not 1000." },
    ]);
    expect(code).toBe(1);
  });

  it.each([
    [["reference", "--grep", "nothing"], "No case of ops matches"],
    [["--suite", "other"], "ops, tpch, scaling, nested"],
    [["--rows", "5"], "from 1000"],
    [["./empty.mjs", ...SMALL], "is not a backend"],
  ])("cannot run with %j", async (flags, cause) => {
    const { code, stderr } = await project({ "empty.mjs": "export {};" }).isoframe([
      "bench",
      ...flags,
    ]);
    expect(stderr).toContain(cause);
    expect(code).toBe(2);
  });
});
