/** What the visitor has chosen to see, which is all kept in the URL's query. */
import type { Test } from "./matrix-data.ts";
import { type View, VIEWS } from "./views.ts";

export interface Filter {
  readonly mode: View;
  readonly search: string;
  readonly dtype: string;
  /** A level or an extension. */
  readonly level: string;
  readonly differences: boolean;
}

export function unfiltered(mode: View): Filter {
  return { mode, search: "", dtype: "", level: "", differences: false };
}

export function filterFrom(query: URLSearchParams, pageMode: View): Filter {
  return {
    mode: VIEWS.find((view) => view === query.get("mode")) ?? pageMode,
    search: query.get("search") ?? "",
    dtype: query.get("dtype") ?? "",
    level: query.get("level") ?? "",
    differences: query.has("differences"),
  };
}

export function queryOf({ mode, differences, ...texts }: Filter, pageMode: View): URLSearchParams {
  const all = {
    mode: mode === pageMode ? "" : mode,
    ...texts,
    differences: differences ? "1" : "",
  };
  return new URLSearchParams(Object.entries(all).filter(([, value]) => value !== ""));
}

/** Drops case and hyphens, so that `floorDiv`, as code spells it, finds `floor-div`. */
function folded(text: string): string {
  return text.toLowerCase().replace(/[-_()]/g, "");
}

export function matcherOf({ search, dtype, level }: Filter): (test: Test) => boolean {
  const words = folded(search).split(/\s+/);
  return (test) => {
    const text = folded(`${test.id} ${test.clause}`);
    return (
      (dtype === "" || test.dtypes.includes(dtype)) &&
      (level === "" || test.place === level) &&
      words.every((word) => text.includes(word))
    );
  };
}
