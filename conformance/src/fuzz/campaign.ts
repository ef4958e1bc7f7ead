/** Runs programs on one target, and turns those that go wrong into few and small findings. */
import type { Case } from "../case/case.ts";
import { caseFromJson, caseToJson } from "../case/json.ts";
import { printCase } from "../case/print.ts";
import { shrink } from "../case/shrink.ts";
import type { FuzzTask, Host, Reply } from "../tasks.ts";
import { isAllowed } from "./draft.ts";
import type { Finding, Tally } from "./findings.ts";
import { operationsIn } from "./vocabulary.ts";
import { type Offer, writeCase } from "./write-case.ts";

/** A process that has crashed must load its library again, and a hang costs its whole time limit. */
const SHRINK_ATTEMPTS = { fail: 400, error: 20, crash: 20, timeout: 4 };
/** How often a program is run before it is said not to go wrong again. */
const RETRIES = 20;

interface Known {
  readonly signature: string;
  finding: Finding;
}

/** Equal for programs that went wrong in the same way, and `undefined` for one that did not. */
function signatureOf({ observed: { status }, fuzzed }: Reply): string | undefined {
  if (status === "pass" || status === "skip" || status === "unsupported") return undefined;
  return fuzzed?.signature ?? status;
}

export class Campaign {
  readonly tally: Tally = { programs: 0, long: 0, unsupported: 0 };
  readonly #host: Host;
  readonly #offer: Offer;
  readonly #mayShrink: () => boolean;
  readonly #known: Known[] = [];

  /** `mayShrink` turns false when the time is up, and a finding is then left as large as it is. */
  constructor(host: Host, offer: Offer, mayShrink: () => boolean) {
    this.#host = host;
    this.#offer = offer;
    this.#mayShrink = mayShrink;
  }

  get findings(): Finding[] {
    return this.#known.map(({ finding }) => finding).sort((a, b) => a.index - b.index);
  }

  async #counted(program: FuzzTask["program"]): Promise<Reply> {
    const reply = await this.#host.perform({ kind: "fuzz", program });
    const { status } = reply.observed;
    if (status === "unsupported") this.tally.unsupported++;
    else if (status !== "skip") this.tally.programs++;
    if ((reply.fuzzed?.rows ?? 0) > 1000) this.tally.long++;
    return reply;
  }

  #run(subject: Case): Promise<Reply> {
    return this.#host.perform({ kind: "fuzz", program: { stored: caseToJson(subject) } });
  }

  /** Counts it as a known finding, if it went wrong as that did and has all of its operations. */
  #isKnown(signature: string, { program }: Case): boolean {
    const operations = operationsIn(program);
    const known = this.#known.find(
      (each) =>
        each.signature === signature &&
        each.finding.operations.every((name) => operations.includes(name)),
    );
    if (known !== undefined)
      known.finding = { ...known.finding, occurrences: known.finding.occurrences + 1 };
    return known !== undefined;
  }

  async #smallest(subject: Case, first: Reply): Promise<[Case, Reply, recurs: boolean]> {
    const signature = signatureOf(first);
    const status = first.observed.status as Finding["status"];
    let last = first;
    const stillFails = async (candidate: Case): Promise<boolean | undefined> => {
      if (!this.#mayShrink()) return false;
      if (!isAllowed(candidate)) return undefined;
      const reply = await this.#run(candidate);
      if (reply.observed.status === "skip") return undefined;
      if (signatureOf(reply) === signature) last = reply;
      return last === reply;
    };
    const { repeats: _, ...once } = subject;
    let best: Case = once;
    // What goes wrong only now and then is run until it does.
    const isSteady = (await stillFails(once)) && (status !== "fail" || (await stillFails(once)));
    if (!isSteady) best = { ...once, repeats: RETRIES };
    if (!isSteady && !(await stillFails(best))) return [subject, first, !this.#mayShrink()];
    const { native, ...constructed } = best;
    if (native && (await stillFails(constructed))) best = constructed;
    // A simpler program often lets more rows go, and fewer rows more of the program.
    for (const attempts of [SHRINK_ATTEMPTS[status], SHRINK_ATTEMPTS[status] >> 2])
      best = await shrink(best, stillFails, attempts);
    return [best, last, true];
  }

  #record(index: number, subject: Case, reply: Reply, recurs: boolean): Finding | undefined {
    const signature = signatureOf(reply)!;
    if (this.#isKnown(signature, subject)) return undefined;
    const { status, failure, message = "" } = reply.observed;
    const finding: Finding = {
      index,
      status: status as Finding["status"],
      operations: operationsIn(subject.program).sort(),
      occurrences: 1,
      recurs,
      code: printCase(subject),
      expected: failure?.expected ?? "a result, or an error that the specification names",
      received: failure?.received ?? message,
      ...(failure?.stack !== undefined && { stack: failure.stack }),
      ...(failure?.query !== undefined && { query: failure.query }),
      counterexample: caseToJson(subject),
    };
    this.#known.push({ signature, finding });
    return finding;
  }

  /** Runs the program of this number. Gives what it found, if that is new. */
  async try(seed: number, index: number): Promise<Finding | undefined> {
    const reply = await this.#counted({ seed, index });
    const signature = signatureOf(reply);
    if (signature === undefined) return undefined;
    const stored = reply.observed.failure?.counterexample;
    const subject =
      stored === undefined ? writeCase(this.#offer, seed, index) : caseFromJson(stored);
    if (this.#isKnown(signature, subject)) return undefined;
    return this.#record(index, ...(await this.#smallest(subject, reply)));
  }

  /** Runs the program of an earlier finding, as it was stored. */
  async retry({ index, counterexample }: Finding): Promise<Finding | undefined> {
    const reply = await this.#counted({ stored: counterexample });
    if (signatureOf(reply) === undefined) return undefined;
    return this.#record(index, caseFromJson(counterexample), reply, true);
  }
}
