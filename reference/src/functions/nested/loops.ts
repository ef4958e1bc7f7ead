/** A loop takes each of its steps for all the rows together, and sheds rows as they finish. */
import type { ColumnData } from "@isoframe/standard/data/column-data";
import { packBits, truthOf } from "../../column/bits.ts";
import { settle } from "../../column/deferred.ts";
import { gather, gatherIntegers } from "../../column/gather.ts";
import { complement, countValid } from "../../column/null-mask.ts";
import { fillNulls, positions, rowsIn, sequence } from "../../column/positions.ts";
import { merge, type Part } from "./choose.ts";
import type { Lambda, NestedKernels } from "./kernel.ts";
import { masked, spansOf } from "../../column/nested-views.ts";

class Loop {
  /** The rows that are still going, and their states. */
  #going: Part;
  readonly #finished: Part[] = [];

  constructor(initial: ColumnData) {
    this.#going = { rows: sequence(initial.length), values: initial };
  }

  get rows(): Int32Array {
    return this.#going.rows;
  }

  ask(lambda: Lambda, ...others: ColumnData[]): ColumnData {
    const { rows, values } = this.#going;
    return lambda(() => rows, values, ...others);
  }

  step(lambda: Lambda, ...others: ColumnData[]): void {
    this.#going = { rows: this.rows, values: this.ask(lambda, ...others) };
  }

  /** Finishes the rows whose bit is not set, and tells whether any are left. */
  keep(goesOn: Uint8Array): boolean {
    const { rows, values } = this.#going;
    const count = countValid(goesOn, rows.length);
    if (count === 0 || count === rows.length) return count > 0;
    const part = (mask: Uint8Array): Part => {
      const places = rowsIn(mask, rows.length);
      return { rows: gatherIntegers(rows, places), values: gather(values, positions(places)) };
    };
    const done = part(complement(goesOn));
    // Left to wait, these few would hold on to the states of the whole round.
    this.#finished.push({ rows: done.rows, values: settle(done.values) });
    this.#going = part(goesOn);
    return true;
  }

  result(): ColumnData {
    return merge([...this.#finished, this.#going]);
  }
}

/** Which of these rows have a list that reaches `position`. */
function reaching(lengths: Int32Array, rows: Int32Array, position: number): Uint8Array {
  const flags = new Uint8Array(rows.length);
  for (let at = 0; at < rows.length; at++) flags[at] = +(position < lengths[rows[at]!]!);
  return packBits(flags);
}

export const loops: NestedKernels<"listFold" | "iterate"> = {
  listFold([lists, initial], _, [step]) {
    const { offsets, rows, elements, validity } = spansOf(lists);
    const starts = gatherIntegers(offsets, rows);
    const lengths = gatherIntegers(offsets.subarray(1), rows);
    for (let row = 0; row < lengths.length; row++) lengths[row]! -= starts[row]!;
    fillNulls(lengths, validity, 0);
    const loop = new Loop(initial);
    for (let position = 0; loop.keep(reaching(lengths, loop.rows, position)); position++) {
      const places = gatherIntegers(starts, loop.rows);
      for (let at = 0; at < places.length; at++) places[at]! += position;
      loop.step(step, gather(elements, positions(places)));
    }
    return masked(loop.result(), validity);
  },
  iterate([initial], { options }, [condition, step]) {
    const loop = new Loop(initial);
    for (let taken = 0; taken < options.maxSteps; taken++) {
      if (!loop.keep(truthOf(loop.ask(condition)))) break;
      loop.step(step);
    }
    return loop.result();
  },
};
