import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { suite } from "@isoframe/conformance/suite";
import { parseReport } from "@isoframe/reports";
import { expect, it, vi } from "vitest";
import { only, project } from "./project.ts";

const IDS = suite.filter(({ id }) => id.startsWith("nulls/")).map(({ id }) => id);

/** The runner calls `observe` as each test starts, so the nth test commits the nth misdeed. */
const misbehaving = (misdeeds: readonly string[]) => `
  import { spawn } from "node:child_process";
  import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
  import { reference } from "isoframe/reference";
  const misdeeds = [${misdeeds.map((code) => `() => { ${code} }`).join(", ")}];
  let stalled = false;
  const frame = new Proxy(() => {}, {
    get: (_, key) => key === "then" ? undefined : key === "collect" || key === "value" ? () => new Promise(() => {}) : frame,
    apply: () => frame,
  });
  export default {
    ...reference,
    fromColumns: (...args) => stalled ? frame : reference.fromColumns(...args),
    observe() {
      appendFileSync("count", "x");
      misdeeds[readFileSync("count").length - 1]?.();
    },
  };
`;

it("charges each misdeed of a backend to one test, and goes on", async () => {
  const misdeeds = [
    'console.log("{ not JSON"); process.send({ reply: 1 });',
    "process.exit(0);",
    "stalled = true;",
    'Promise.reject(new Error("stray"));',
    "const kept = []; for (;;) kept.push(new Array(1e6).fill(0.5));",
  ];
  const { isoframe } = project({ "bad.mjs": misbehaving(misdeeds) });
  const flags = [
    "--grep",
    only(IDS.slice(0, 6)),
    "--runs",
    "1",
    "--jobs",
    "1",
    "--reporter",
    "json",
  ];
  const { code, stdout, stderr } = await isoframe(["test", "bad.mjs", ...flags], {
    NODE_OPTIONS: "--max-old-space-size=200",
  });

  expect(parseReport(stdout, "stdout").runs[0]!.results).toMatchObject([
    { status: "pass" },
    { status: "crash", message: "The process exited with code 0." },
    { status: "timeout", message: "It left a promise that can never settle." },
    { status: "error", message: expect.stringContaining("stray") },
    { status: "crash", message: "The process ran out of memory." },
    { status: "pass" },
  ]);
  expect(stderr).toContain("[bad.mjs] { not JSON");
  expect(code).toBe(1);
});

it("stops a test that loops for ever, and goes on", async () => {
  const { isoframe } = project({ "loop.mjs": misbehaving(["for (;;);"]) });
  const flags = [
    "--grep",
    only(IDS.slice(0, 2)),
    "--runs",
    "1",
    "--timeout",
    "3",
    "--reporter",
    "json",
  ];
  const { stdout } = await isoframe(["test", "loop.mjs", ...flags]);
  expect(parseReport(stdout, "stdout").runs[0]!.results).toMatchObject([
    { status: "timeout", message: "It did not finish within 3 s." },
    { status: "pass" },
  ]);
});

it("reports a target that throws as it loads, and tests the others", async () => {
  const { isoframe, read } = project({
    "broken.ts": 'throw new Error("no database");\nexport default 1;',
  });
  const { code, stdout } = await isoframe([
    "test",
    "broken.ts",
    "reference",
    "--grep",
    only(IDS.slice(0, 2)),
    "--json",
    "r.json",
  ]);

  const statuses = parseReport(read("r.json"), "r.json").runs.map(({ results }) =>
    results.map(({ status }) => status),
  );
  expect(statuses).toEqual([
    ["error", "error"],
    ["pass", "pass"],
  ]);
  expect(stdout.match(/no database/g)).toHaveLength(1);
  expect(code).toBe(1);
});

function isRunning(pid: string) {
  try {
    return !execFileSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" })
      .trim()
      .startsWith("Z");
  } catch (error) {
    if ((error as { status?: number }).status === 1) return false;
    throw error;
  }
}

it.each([
  ["SIGINT", 130],
  ["SIGKILL", null],
] as const)(
  "leaves no process behind on %s, with a backend in an endless loop",
  async (signal, expected) => {
    const loop = `const { pid } = spawn("sleep", ["300"], { stdio: "ignore" });
    writeFileSync("pids", process.pid + " " + pid); writeFileSync("ready", ""); for (;;);`;
    const { start, read, path } = project({ "loop.mjs": misbehaving([loop]) });
    const { child, done } = start(["test", "loop.mjs", "--grep", only(IDS.slice(0, 1))]);
    await vi.waitUntil(() => existsSync(path("ready")), 120_000);
    const pids = read("pids").split(" ");
    expect(pids.map(isRunning)).toEqual([true, true]);

    child.kill(signal);
    expect((await done).code).toBe(expected);
    await vi.waitUntil(() => !pids.some(isRunning), 60_000);
  },
);
