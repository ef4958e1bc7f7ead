/** The child process in which targets run. */
import { setFlagsFromString } from "node:v8";
import { serve } from "@isoframe/conformance/runner/node/serve";
import { loadTargets } from "./targets/load.ts";

// The suite runs a great deal of code on a few rows each. With V8's defaults, optimizing it takes
// nearly as much processor time as running it, on threads that compete with the other jobs. The
// flags are set here because Node refuses to start with one that its V8 does not know.
setFlagsFromString("--no-turbo-inlining");
setFlagsFromString("--wasm-tiering-budget=30000000");

serve(loadTargets);
