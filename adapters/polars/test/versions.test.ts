import * as library from "nodejs-polars";
import { afterEach, describe, expect, it, vi } from "vitest";
import { explainLoadFailure } from "../src/supported.ts";

afterEach(() => vi.restoreAllMocks());

async function freshBackend(changes) {
  vi.resetModules();
  const { backendOn } = await import("../src/backend.ts");
  return backendOn({ ...library, ...changes });
}

it("gives auto the backend of the entry, whichever is loaded first", async () => {
  vi.resetModules();
  const found = await (await import("../src/for-table.ts")).backendFor(library.DataFrame());
  expect(found).toBe((await import("../src/index.ts")).polars);
  expect(found.libraryVersion).toBe(library.version);
});

it("refuses a version that is too old", async () => {
  await expect(freshBackend({ version: "0.22.2" })).rejects.toThrow(
    /but 0\.22\.2 is installed[^]*npm install nodejs-polars@0\.2/,
  );
});

describe("a version that the suite has not been run on", () => {
  it("passes the probe if it answers as the installed one does", async () => {
    const { probeLibrary } = await import("../src/library/probe.ts");
    expect(() => probeLibrary(library)).not.toThrow();
  });

  it.each([
    ["lacks a part", { col: undefined }],
    ["answers wrongly", { concat: ([first]) => first }],
  ])("is refused if it %s", async (_, changes) => {
    await expect(freshBackend({ version: "0.99.0", ...changes })).rejects.toThrow(
      /0\.99\.0 does not understand[^]*npm install nodejs-polars@0\.2/,
    );
  });

  it("is named when it lacks a form that the probe did not try", async () => {
    await freshBackend({});
    const { toRust } = await import("../src/library/binding.ts");
    expect(() => toRust({ Agg: { Retired: "Len" } })).toThrow(/does not understand/);
  });
});

it.each([
  ["20.19.0", /Node 20, run npm install nodejs-polars@0\.24\.1/],
  ["22.1.0", /npm install nodejs-polars@0\.26\.1/],
])("says what to install when the binary is missing on Node %s", (node, advice) => {
  vi.spyOn(process, "versions", "get").mockReturnValue({ ...process.versions, node });
  const { message } = explainLoadFailure(
    new Error("Cannot find module 'nodejs-polars-darwin-x64'"),
  );
  expect(message).toMatch(/without its binary/);
  expect(message).toMatch(advice);
});
