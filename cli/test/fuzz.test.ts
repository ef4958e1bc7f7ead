import { expect, it } from "vitest";
import { project } from "./project.ts";

/** The reference, but for what `change` does to each table that it is given. */
const backend = (change: string) => `
  import { reference } from "isoframe/reference";
  export default {
    ...reference,
    fromColumns(columns, options) {
      const frame = reference.fromColumns(columns, options);
      const rows = (columns instanceof Map ? [...columns.values()] : Object.values(columns))[0].length;
      ${change}
      return frame;
    },
  };
`;

it("prints a finding with a command that replays it, saves it, and exits with 1", async () => {
  const { isoframe, read, write } = project({
    "my backend.mjs": backend("if (rows > 5) return frame.head(5);"),
  });
  const flags = ["--seconds", "2", "--seed", "1", "--jobs", "1", "--out", "found.json"];
  const { code, stdout } = await isoframe(["fuzz", "my backend.mjs", ...flags]);
  expect(code, stdout).toBe(1);
  expect(stdout).toMatch(
    /^FAIL my backend\.mjs [^]*backend\.fromColumns[^]*expected [^]*received /,
  );
  const [, program] = /replay: npx isoframe fuzz 'my backend\.mjs' --seed 1 --program (\d+)/.exec(
    stdout,
  )!;
  const { findings, programs } = JSON.parse(read("found.json")).targets[0];
  expect(stdout).toContain(`${programs} program`);
  expect(findings.map(({ index }) => String(index))).toContain(program);

  const again = await isoframe(["fuzz", "my backend.mjs", "--seed", "1", "--program", program!]);
  expect([again.code, again.stdout.split("\n\n")[0]]).toEqual([1, stdout.split("\n\n")[0]]);
  write(
    "saved.json",
    Buffer.from(`\ufeff${read("found.json").replaceAll("\n", "\r\n")}`, "utf16le"),
  );
  expect((await isoframe(["fuzz", "my backend.mjs", "--replay", "saved.json"])).code).toBe(1);
  const mended = await isoframe(["fuzz", "reference", "--replay", "saved.json"]);
  expect([mended.code, mended.stdout]).toEqual([0, expect.stringContaining("Nothing found")]);
});

it("reports the program on which a target crashes, even if it does so only once", async () => {
  const { isoframe } = project({
    "bad.mjs": backend(
      'const fs = process.getBuiltinModule("fs"); if (!fs.existsSync("once")) fs.writeFileSync("once", ""), process.exit(3);',
    ),
  });
  const { code, stdout } = await isoframe([
    "fuzz",
    "bad.mjs",
    "--seed",
    "1",
    "--program",
    "0",
    "--jobs",
    "1",
  ]);
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/^CRASH[^]*fromColumns[^]*code 3[^]*did not go wrong again/),
  ]);
});

it.each([
  [["--program", "1"], /needs the --seed/],
  [["--seconds", "0"], /above 0/],
  [["--replay", "absent.json"], /Cannot read absent\.json/],
  [["--replay", "bad.mjs"], /bad\.mjs is not JSON/],
  [["bad.mjs"], /could not be loaded[^]*broken/],
])("cannot run with %j", async (args, message) => {
  const { code, stderr } = await project({ "bad.mjs": 'throw new Error("broken");' }).isoframe([
    "fuzz",
    ...args,
  ]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
