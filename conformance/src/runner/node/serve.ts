/** The worker's side: loads targets and performs tasks as the runner asks. */
import { Worker } from "node:worker_threads";
import { InputError } from "@isoframe/reports/input-error";
import { describeError, performTask } from "../perform-task.ts";
import { describeSubject, type Subject } from "../subject.ts";
import { type Answer, type Envelope, LIFELINE, type Request } from "./messages.ts";

/** On a thread of its own, because a backend in an endless loop blocks the main one. */
const WATCHDOG = `
  const end = () => process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL");
  new (require("node:net").Socket)({ fd: ${LIFELINE}, writable: false }).on("close", end).on("error", end).resume();
`;

/** The error with the frames that lie in the target's own code. */
function describeWithOrigin(error: unknown): string {
  const stack = error instanceof Error && typeof error.stack === "string" ? error.stack : "";
  const frames = stack
    .split("\n")
    .filter((line) => /^\s+at .*:\d+/.test(line) && !/\bnode:|node_modules/.test(line));
  return [describeError(error), ...frames.slice(0, 1)].join("\n");
}

/** Answers requests until the process is killed. `load` turns a target into its subject. */
export function serve<Target>(load: (targets: readonly Target[]) => Promise<Subject[]>): void {
  const { channel } = process;
  const send = process.send!.bind(process);
  let subjects: Subject[] = [];

  const answer = (message: Answer): void => {
    channel!.ref();
    send({ isoframe: message } satisfies Envelope);
  };
  const handle = async (request: Request): Promise<Answer> => {
    if ("task" in request) {
      const reply = await performTask(subjects, request.task);
      // A rejection that nobody handles surfaces now, and so is charged to the test that made it.
      await new Promise(setImmediate);
      return { reply };
    }
    try {
      subjects = await load(request.load as Target[]);
      return { loaded: describeSubject(subjects[0]!) };
    } catch (error) {
      if (error instanceof InputError) return { refused: error.message };
      return { mishap: { status: "error", message: describeWithOrigin(error) } };
    }
  };

  new Worker(WATCHDOG, { eval: true, execArgv: [] }).unref();
  process.on("message", (request: Request) => {
    // With the channel out of the count, the event loop runs dry if nothing is left to wait for.
    channel!.unref();
    void handle(request).then(answer);
  });
  process.on("beforeExit", () =>
    answer({ mishap: { status: "timeout", message: "It left a promise that can never settle." } }),
  );
  process.on("uncaughtException", (error) =>
    answer({ mishap: { status: "error", message: `Nothing caught ${describeWithOrigin(error)}` } }),
  );
  answer({ started: true });
}
