/** The limits on a document, and on what a small one can multiply into. */
import { LimitError } from "../basics/errors.ts";

export const MAX_BYTES = 16_777_216;

/** One call of the API may make many steps, so this is 25 times its own limit. */
export const MAX_CHAIN = 250_000;

/** The height of an expression in which a lambda counts as a leaf, and its height in all. */
export const MAX_HEIGHT = 32;
export const MAX_TOTAL_HEIGHT = 512;

export const MAX_TIME_ZONES = 2000;

export function tooLarge(): LimitError {
  return new LimitError(
    "a serialized plan may be at most 16 MiB.",
    "Replace large in-memory frames with scan(), or send the plan in parts.",
  );
}

const ALLOWANCES = {
  expressions: [MAX_BYTES, "its expressions, written out at each use, would exceed 16 MiB"],
  dtypes: [268_435_456, "its dtypes, written out at each use, would exceed 256 MiB"],
  columns: [134_217_728, "it has too many steps for so many columns"],
  values: [33_554_432, "its inline data would unpack to more than 2^25 values"],
} as const;

/** What reading one document has cost so far. Work is paid for before it is done. */
export class Budget {
  readonly #spent = { expressions: 0, dtypes: 0, columns: 0, values: 0 };

  spend(account: keyof typeof ALLOWANCES, amount: number): void {
    const [allowance, excess] = ALLOWANCES[account];
    if ((this.#spent[account] += amount) <= allowance) return;
    throw new LimitError(`the plan is too large: ${excess}.`, "Send it in parts.");
  }
}
