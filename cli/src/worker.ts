/** The child process in which targets run. */
import { serve } from "@isoframe/conformance/runner/node/serve";
import { loadTargets } from "./targets/load.ts";

serve(loadTargets);
