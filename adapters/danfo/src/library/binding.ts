/** All that the adapter takes from Danfo.js. It is handed in, so that no bundler sees an import. */
import type * as Danfo from "danfojs";

export interface Library
  extends
    Pick<typeof Danfo, "DataFrame" | "Series" | "NDframe">,
    // No frame leads to these.
    Partial<Pick<typeof Danfo, "concat" | "merge" | "Utils">> {
  readonly version: string;
}

/** Filled in before the backend is given to anyone. */
export const library = {} as Library;

/** Why a step that needs this function of the library is emulated. */
export function outOfReach(name: string): string {
  return `${name} cannot be reached from a frame; import "isoframe/danfo" to use it`;
}
