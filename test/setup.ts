import { tuneForShortRuns } from "../cli/src/short-runs.ts";

tuneForShortRuns();
