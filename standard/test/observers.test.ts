import { reference } from "@isoframe/reference";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { col } from "../src/index.ts";

const fault = new Error("the listener's own");

afterEach(() => vi.restoreAllMocks());

describe.each([
  [
    "throws",
    (): never => {
      throw fault;
    },
  ],
  ["rejects", (): Promise<never> => Promise.reject(fault)],
])("a listener that %s", (_, listener) => {
  function watch() {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    const later = vi.fn();
    onTestFinished(reference.observe(listener));
    onTestFinished(reference.observe(later));
    return async () => {
      expect(later).toHaveBeenCalledOnce();
      await vi.waitFor(() =>
        expect(log).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("observe"), fault),
      );
    };
  }

  it("leaves the result and the other listeners alone, and is logged", async () => {
    const expectReports = watch();
    const result = await reference
      .fromColumns({ a: [2, 1] })
      .sort("a")
      .collect();
    expect(result.toColumns()).toEqual({ a: [1, 2] });
    await expectReports();
  });

  it("does not hide the execution's own error", async () => {
    const expectReports = watch();
    const failing = reference.fromColumns({ s: ["n/a"] }).select(col("s").cast("int32"));
    await expect(failing.collect()).rejects.toMatchObject({ name: "ValueError" });
    await expectReports();
  });
});

it("does not wait for a listener", async () => {
  onTestFinished(reference.observe(() => new Promise(() => {})));
  expect((await reference.fromColumns({ a: [1] }).collect()).toColumns()).toEqual({ a: [1] });
});
