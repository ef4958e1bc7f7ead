import { argumentFaults } from "./arguments.ts";
import { columnwiseFaults } from "./columnwise.ts";
import { combinationFaults } from "./combinations.ts";
import { elementwiseFaults } from "./elementwise.ts";
import { executionFaults } from "./execution.ts";
import { lengthFaults } from "./lengths.ts";
import { rowFaults } from "./rows.ts";

const named = (list) => list.map(([name, clause, change]) => ({ name, clause, change }));

export const faults = named([
  ...elementwiseFaults,
  ...columnwiseFaults,
  ...rowFaults,
  ...executionFaults,
]);

/** These are wrong only beyond some size, count or combination. */
export const thresholdFaults = named([...argumentFaults, ...lengthFaults, ...combinationFaults]);
