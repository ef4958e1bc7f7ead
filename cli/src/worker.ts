/** The child process in which targets run. */
import { serve } from "@isoframe/conformance/runner/node/serve";
import { tuneForShortRuns } from "./short-runs.ts";
import { loadTargets } from "./targets/load.ts";

tuneForShortRuns();
serve(loadTargets);
