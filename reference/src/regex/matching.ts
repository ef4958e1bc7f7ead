/** Runs a pattern by `RegExp` where that is sure to be quick, and by the linear engine elsewhere. */
import type { Run } from "@isoframe/standard/contract/contract";
import type { TableData } from "@isoframe/standard/data/column-data";
import { backtrackingLimit } from "./backtracking.ts";

type LinearEngine = typeof import("./linear-engine.ts");
type OnText<Result> = (text: string) => Result;

/** Even a linear pattern such as `.+` overflows the stack of `RegExp` on some millions of characters. */
const MAX_BACKTRACKED_LENGTH = 2 ** 20;

let linearEngine: LinearEngine | undefined;

/** Thrown through the kernels, which cannot wait, and caught by `loadingLinearEngine`. */
class LinearEngineRequest extends Error {}

/** Makes a step fetch the linear engine and start again, the first time that a string needs it. */
export function loadingLinearEngine(run: (table: TableData) => TableData): Run<TableData> {
  return (table) => {
    try {
      return run(table);
    } catch (error) {
      if (!(error instanceof LinearEngineRequest)) throw error;
      return import("./linear-engine.ts").then((loaded) => {
        linearEngine = loaded;
        return run(table);
      });
    }
  };
}

function byLength<Result>(
  pattern: string,
  backtracking: OnText<Result>,
  compile: (engine: LinearEngine) => OnText<Result>,
): OnText<Result> {
  const limit = Math.min(backtrackingLimit(pattern), MAX_BACKTRACKED_LENGTH);
  let linear: OnText<Result> | undefined;
  return (text) => {
    if (text.length <= limit) return backtracking(text);
    if (linearEngine === undefined) throw new LinearEngineRequest();
    return (linear ??= compile(linearEngine))(text);
  };
}

export function regexTester(pattern: string): OnText<boolean> {
  const expression = new RegExp(pattern, "u");
  return byLength(
    pattern,
    (text) => expression.test(text),
    (engine) => engine.tester(pattern),
  );
}

export function regexReplacer(pattern: string, replacement: string, all: boolean): OnText<string> {
  const expression = new RegExp(pattern, all ? "gu" : "u");
  const plain = replacement.split("$").join("$$");
  return byLength(
    pattern,
    (text) => text.replace(expression, plain),
    (engine) => engine.replacer(pattern, replacement, all),
  );
}
