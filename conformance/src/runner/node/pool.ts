/**
 * Shares a fixed number of processes among the hosts. A process serves one host for as long as that
 * has work, because loading a library can take seconds, and so that targets cannot harm each other.
 */
import { InputError } from "@isoframe/reports/input-error";
import type { Descriptions, Host, Mishap, Reply, Task } from "../../tasks.ts";
import { type WorkerCommand, WorkerProcess } from "./worker-process.ts";

export interface HostOptions {
  /** Plain data for the worker's `load`. */
  readonly targets: readonly unknown[];
  readonly loadSeconds: number;
  readonly taskSeconds: number;
  /** About how many tasks will follow the description, so that enough processes start at once. */
  readonly expectedTasks: number;
  readonly onOutput: (text: string) => void;
}

interface Lane {
  readonly options: HostOptions;
  readonly queue: { readonly task: Task; readonly resolve: (reply: Reply) => void }[];
  /** The outcome of the first attempt to load. */
  loaded?: Descriptions | Mishap;
  describing?: {
    readonly resolve: (loaded: Descriptions | Mishap) => void;
    readonly reject: (error: Error) => void;
  };
}

interface Slot {
  readonly lane: Lane;
  readonly worker: WorkerProcess;
  busy: boolean;
}

/** Another process is worth its start-up only if each of the host's has this many tasks waiting. */
const TASKS_PER_PROCESS = 8;

export class Pool {
  readonly #command: WorkerCommand;
  readonly #jobs: number;
  readonly #lanes: Lane[] = [];
  readonly #slots = new Set<Slot>();
  #scheduled = false;
  #closed = false;

  constructor(command: WorkerCommand, jobs: number) {
    this.#command = command;
    this.#jobs = jobs;
  }

  host(options: HostOptions): Host {
    const lane: Lane = { options, queue: [] };
    this.#lanes.push(lane);
    return {
      describe: () =>
        new Promise((resolve, reject) => {
          lane.describing = { resolve, reject };
          this.#schedule();
        }),
      perform: (task) =>
        new Promise((resolve) => {
          lane.queue.push({ task, resolve });
          this.#schedule();
        }),
    };
  }

  /** Kills every process. Tasks that are still waiting are never answered. */
  close(): void {
    this.#closed = true;
    for (const slot of this.#slots) this.#retire(slot);
  }

  #retire(slot: Slot): void {
    slot.worker.kill();
    this.#slots.delete(slot);
  }

  /** Waits a turn, so that the tasks which follow from a reply are queued before a process is let go. */
  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      if (!this.#closed) this.#dispatch();
    });
  }

  #dispatch(): void {
    for (const { loaded, queue } of this.#lanes) {
      if (loaded !== undefined && "status" in loaded)
        for (const { resolve } of queue.splice(0))
          resolve({
            observed: { status: loaded.status, message: "The target could not be loaded." },
          });
    }
    for (const slot of this.#slots) {
      if (!slot.busy && slot.lane.queue.length > 0) void this.#perform(slot);
    }
    for (let lane = this.#neediest(); lane !== undefined; lane = this.#neediest()) {
      if (this.#slots.size >= this.#jobs) {
        const idle = [...this.#slots].find(({ busy }) => !busy);
        if (idle === undefined) return;
        this.#retire(idle);
      }
      void this.#start(lane);
    }
  }

  /** The first host that has work and no process, or else the one with most work for each. */
  #neediest(): Lane | undefined {
    let neediest: Lane | undefined;
    let most = TASKS_PER_PROCESS;
    for (const lane of this.#lanes) {
      const processes = [...this.#slots].filter((slot) => slot.lane === lane).length;
      const waiting = lane.queue.length + (lane.describing ? lane.options.expectedTasks + 1 : 0);
      if (waiting > 0 && processes === 0) return lane;
      if (waiting > 0 && waiting / processes > most) [neediest, most] = [lane, waiting / processes];
    }
    return neediest;
  }

  async #start(lane: Lane): Promise<void> {
    const { targets, loadSeconds, onOutput } = lane.options;
    const slot = { lane, worker: new WorkerProcess(this.#command, onOutput), busy: true };
    this.#slots.add(slot);
    const answer = await slot.worker.ask({ load: targets }, loadSeconds);
    const { describing } = lane;
    delete lane.describing;
    if ("loaded" in answer) {
      lane.loaded ??= answer.loaded;
      describing?.resolve(answer.loaded);
    } else {
      const message = "refused" in answer ? answer.refused : "The worker answered out of turn.";
      const mishap: Mishap = "mishap" in answer ? answer.mishap : { status: "error", message };
      // A target that has loaded before loses one task, so that a run always makes headway.
      if (lane.loaded !== undefined)
        lane.queue
          .shift()
          ?.resolve({ observed: { ...mishap, message: `While loading again: ${mishap.message}` } });
      lane.loaded ??= mishap;
      if ("refused" in answer) describing?.reject(new InputError(message));
      else describing?.resolve(mishap);
      this.#retire(slot);
    }
    slot.busy = false;
    this.#schedule();
  }

  async #perform(slot: Slot): Promise<void> {
    const { task, resolve } = slot.lane.queue.shift()!;
    slot.busy = true;
    const answer = await slot.worker.ask({ task }, slot.lane.options.taskSeconds);
    slot.busy = false;
    if ("reply" in answer) resolve(answer.reply);
    else {
      const unexpected: Mishap = { status: "error", message: "The worker answered out of turn." };
      resolve({ observed: "mishap" in answer ? answer.mishap : unexpected });
      this.#retire(slot);
    }
    this.#schedule();
  }
}
