import { type ChildProcess, fork } from "node:child_process";
import type { Mishap } from "../../tasks.ts";
import type { Answer, Envelope, Request } from "./messages.ts";

export interface WorkerCommand {
  /** A module that calls `serve`. */
  readonly file: string;
  readonly execArgv: readonly string[];
  readonly env: NodeJS.ProcessEnv;
}

const KEPT_OUTPUT = 8000;
/** Starting runs none of the target's code, so only a broken machine takes this long. */
const START_SECONDS = 300;
/** How long a process that has ended may take to hand over the last of its output. */
const DRAIN_MILLISECONDS = 500;
const LONGEST_TIMER = 2 ** 31 - 1;

function describeExit(code: number | null, signal: string | null, output: string): Mishap {
  if (/heap out of memory|Allocation failed|Fatal JavaScript invalid size/.test(output))
    return { status: "crash", message: "The process ran out of memory." };
  const how = signal === null ? `exited with code ${code}` : `was ended by ${signal}`;
  return { status: "crash", message: `The process ${how}.` };
}

/** One child process. Each way in which it can go wrong becomes an answer. */
export class WorkerProcess {
  readonly #child: ChildProcess;
  readonly #started: Promise<Answer>;
  #settle: ((answer: Answer) => void) | undefined;
  #mishap: Mishap | undefined;
  #errors = "";
  #killed = false;

  constructor({ file, execArgv, env }: WorkerCommand, onOutput: (text: string) => void) {
    this.#child = fork(file, {
      execArgv: [...execArgv],
      env,
      stdio: ["ignore", "pipe", "pipe", "ipc", "pipe"],
      // As the leader of a process group, it can be killed with whatever it has started.
      detached: process.platform !== "win32",
    });
    this.#started = this.#next(START_SECONDS);
    this.#child.stdout?.setEncoding("utf8").on("data", onOutput);
    this.#child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.#errors = (this.#errors + text).slice(-KEPT_OUTPUT);
      onOutput(text);
    });
    this.#child.on("message", (message: Envelope | null) => {
      const answer = message?.isoframe;
      if (answer !== undefined && "mishap" in answer) this.#fail(answer.mishap);
      else if (answer !== undefined) this.#settle?.(answer);
    });
    this.#child.on("error", ({ message }) => this.#fail({ status: "crash", message }));
    this.#child.on("exit", (code, signal) => {
      this.kill();
      const report = (): void => this.#fail(describeExit(code, signal, this.#errors));
      this.#child.on("close", report);
      setTimeout(report, DRAIN_MILLISECONDS).unref();
    });
  }

  /** Whether it can take another request. */
  get healthy(): boolean {
    return this.#mishap === undefined;
  }

  #fail(mishap: Mishap): void {
    this.#mishap ??= mishap;
    this.kill();
    this.#settle?.({ mishap: this.#mishap });
  }

  #next(seconds: number): Promise<Answer> {
    if (this.#mishap !== undefined) return Promise.resolve({ mishap: this.#mishap });
    return new Promise((resolve) => {
      const timer = setTimeout(
        () => this.#fail({ status: "timeout", message: `It did not finish within ${seconds} s.` }),
        Math.min(seconds * 1000, LONGEST_TIMER),
      );
      this.#settle = (answer) => {
        clearTimeout(timer);
        this.#settle = undefined;
        resolve(answer);
      };
    });
  }

  async ask(request: Request, seconds: number): Promise<Answer> {
    await this.#started;
    const answer = this.#next(seconds);
    // If the channel has closed, the exit that follows gives the better message.
    if (this.healthy) this.#child.send(request, () => {});
    return answer;
  }

  kill(): void {
    const { pid } = this.#child;
    if (this.#killed || pid === undefined) return;
    this.#killed = true;
    try {
      process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  }
}
