import { __version, DataFrame } from "danfojs";
import { beforeEach, expect, it, vi } from "vitest";

const native = new DataFrame({ k: [2, 3, 1, 3], s: ["b", "c", "a", "d"] });

beforeEach(() => {
  vi.doUnmock("danfojs");
  vi.resetModules();
});

async function run(backend) {
  const frame = backend.fromNative(native);
  const joined = frame.join(backend.fromColumns({ k: [1, 3] }), { on: "k" }).sort("s");
  const sorted = await frame.sort("k").toNative();
  expect(sorted.column("s").values).toEqual(["a", "b", "c", "d"]);
  expect((await joined.toNative()).column("s").values).toEqual(["a", "c", "d"]);
  return joined.explain();
}

it("uses the whole library where it can be loaded by name", async () => {
  const backend = await (await import("../src/for-table.ts")).backendFor(native);
  expect(backend.libraryVersion).toBe(__version);
  expect(await run(backend)).not.toContain("emulated");
});

it("otherwise emulates what no frame leads to, until the entry is loaded", async () => {
  vi.doMock("danfojs", () => {
    throw new Error("not in this bundle");
  });
  const backend = await (await import("../src/for-table.ts")).backendFor(native);
  expect(backend.libraryVersion).toBe("unknown");
  expect(await run(backend)).toContain("emulated");
  const frame = backend.fromNative(native);
  const standard = await import("@isoframe/standard");
  expect((await standard.concat([frame, frame]).toNative()).shape).toEqual([8, 2]);

  vi.doUnmock("danfojs");
  expect((await import("../src/index.ts")).danfo).toBe(backend);
  expect(backend.libraryVersion).toBe(__version);
  expect(await run(backend)).not.toContain("emulated");
});
