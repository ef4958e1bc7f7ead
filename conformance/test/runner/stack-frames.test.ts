import { pathToFileURL } from "node:url";
import { ValueError } from "@isoframe/standard";
import { describe, expect, it } from "vitest";
import { topFrames } from "../../src/diagnosis/stack-frames.ts";

const cwd = process.cwd();
const url = (path: string): string => pathToFileURL(`${cwd}/${path}`).href;

function errorAt(frames: string[], cause?: unknown): Error {
  const error = new ValueError("wrong", undefined, { cause });
  error.stack = ["ValueError: wrong", ...frames.map((frame) => `    at ${frame}`)].join("\n");
  return error;
}

describe("the top frames of an error", () => {
  it("name the function and the file that threw, but no code made from text", () => {
    const thrower = (): never => {
      throw new Error("two lines\n    at quoted (/elsewhere/quoted.js:1:1)");
    };
    let frames: string[] = [];
    try {
      (new Function("call", "call()") as (call: unknown) => void)(thrower);
    } catch (error) {
      frames = topFrames(error);
    }
    expect(frames[0]).toMatch(
      /^thrower \(conformance\/test\/runner\/stack-frames\.test\.ts:\d+:\d+\)$/,
    );
    expect(frames[1]).toMatch(/^<anonymous> \(conformance\/test\/runner\/stack-frames\.test\.ts:/);
  });

  it("hold no path of the machine", () => {
    const frames = topFrames(
      errorAt([
        `Table.join (${url("my lib (2)/join.js")}?v=1:3:4)`,
        "/opt/node_modules/.pnpm/lib@1/node_modules/lib/index.js:5:6",
        "async load (/nowhere/alice/code/lib/src/load.js:7:8)",
        "read (C:\\Users\\alice\\code\\lib\\read.js:9:1)",
      ]),
    );
    expect(frames).toEqual([
      "Table.join (my lib (2)/join.js:3:4)",
      "<anonymous> (node_modules/lib/index.js:5:6)",
      "load (…/lib/src/load.js:7:8)",
      "read (…/code/lib/read.js:9:1)",
    ]);
  });

  it("leave out isoframe, Node and whoever started the suite", () => {
    const frames = topFrames(
      errorAt([
        "Array.map (<anonymous>)",
        "readFileSync (node:fs:1:2)",
        `lower (${url("node_modules/isoframe/dist/backend.js")}:1:2)`,
        `sort (${url("backend.js")}:3:4)`,
        `run (${url("dist/execute.js")}:1:2)`,
        `async execute (${url("standard/src/execution/execute.ts")}:1:2)`,
        `async ${url("main.js")}:1:2`,
      ]),
    );
    expect(frames).toEqual(["sort (backend.js:3:4)"]);
  });

  it("are those of the cause where isoframe wrapped it", () => {
    const cause = errorAt([`parse (${url("lib.js")}:1:2)`]);
    const own = `translate (${url("adapters/duckdb/src/driver/errors.ts")}:1:2)`;
    const foreign = `wrap (${url("backend.js")}:3:4)`;
    expect(topFrames(errorAt([own, foreign], cause))).toEqual(["parse (lib.js:1:2)"]);
    expect(topFrames(errorAt([foreign], cause))).toEqual(["wrap (backend.js:3:4)"]);
  });

  it("are read from the stacks of other browsers", () => {
    const stack =
      "join@http://localhost:5173/node_modules/lib/join.js?v=2:3:4\n@http://localhost/a.js line 2 > Function:1:1";
    expect(topFrames({ stack })).toEqual(["join (node_modules/lib/join.js:3:4)"]);
  });

  it("are none for what is not an error", () => {
    const circular = errorAt([]);
    circular.cause = circular;
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    for (const thrown of ["text", null, { stack: 1 }, circular, proxy])
      expect(topFrames(thrown)).toEqual([]);
  });
});
