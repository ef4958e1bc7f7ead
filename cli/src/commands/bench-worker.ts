/** The child process in which one contestant of a benchmark runs. */
import { collectGarbage } from "@isoframe/perf/bench/memory";
import { Player } from "@isoframe/perf/bench/player";
import { type Call, type Outcome, perform } from "@isoframe/perf/bench/seat";
import { type Entry, loadSide } from "./bench-side.ts";

let player: Player;

async function start(entry: Entry): Promise<Outcome<string>> {
  try {
    const { side, libraryVersion } = await loadSide(entry);
    await collectGarbage();
    player = new Player(side);
    return { reply: libraryVersion };
  } catch (error) {
    return { mishap: { status: "error", message: (error as Error).message ?? String(error) } };
  }
}

/** In the envelope that `WorkerProcess` reads. */
function answer(message: object): void {
  process.send!({ isoframe: message });
}

process.on("message", (request: Call | Entry) => {
  void ("method" in request ? perform(player, request) : start(request)).then(answer);
});
process.on("disconnect", () => process.exit());
answer({ started: true });
