/**
 * Danfo.js has logarithms and trigonometry only on float32 tensors, which cannot be made right. They
 * are left out of this table, and so are emulated.
 */
import { floor, magnitudes, numeric, operate } from "./arithmetic.ts";
import { compare } from "./comparison.ts";
import { composed, type Family, overwritten, propagating } from "./elementwise.ts";
import { inPlace } from "../library/table.ts";

export const math: Family<"isFinite" | "floor" | "ceil" | "round" | "sqrt"> = {
  isFinite: composed(propagating(([cells]) => compare(magnitudes(cells), "lt", Infinity))),
  floor: composed(propagating(([cells], _, context) => floor(cells, context))),
  ceil: composed(
    propagating(([cells], _, context) =>
      operate(floor(operate(cells, "mul", -1), context), "mul", -1),
    ),
  ),
  round: propagating(([cells], _, context) => {
    const rounded = inPlace(cells, (series, options) => series.round(0, options));
    const excesses = cells.map((cell) =>
      Math.abs((cell as number) % 2) === 0.5 ? Math.sign(cell as number) : 0,
    );
    if (excesses.every((excess) => excess === 0) || !context.corrects("half-to-even"))
      return rounded;
    return operate(rounded, "sub", excesses);
  }),
  sqrt: composed(
    numeric(([cells], _, context) => {
      const roots = operate(cells, "pow", 0.5);
      if (!cells.includes(-Infinity) || !context.corrects("negative-root")) return roots;
      return overwritten(roots, (row) => cells[row] === -Infinity, NaN);
    }),
  ),
};
