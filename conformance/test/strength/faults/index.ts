import { columnwiseFaults } from "./columnwise.ts";
import { elementwiseFaults } from "./elementwise.ts";
import { executionFaults } from "./execution.ts";
import { rowFaults } from "./rows.ts";

export const faults = [
  ...elementwiseFaults,
  ...columnwiseFaults,
  ...rowFaults,
  ...executionFaults,
].map(([name, clause, change]) => ({ name, clause, change }));
