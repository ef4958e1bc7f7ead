import { logSafe, printable } from "@isoframe/reports/formats/escape";

const REDRAW_MILLISECONDS = 100;
const LOG_MILLISECONDS = 10_000;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[2K";
/** How much of what a target prints is passed on. */
const OUTPUT_BUDGET = 64_000;

/** Owns stderr during a run: a progress line on a terminal, and above it what the targets print. */
export class Progress {
  readonly #start = Date.now();
  readonly #timer: NodeJS.Timeout | undefined;
  #done = 0;
  #total = 0;
  #status: string | undefined;
  #logged = Date.now();

  constructor() {
    if (process.stderr.isTTY && process.env.TERM !== "dumb")
      this.#timer = setInterval(() => this.#draw(), REDRAW_MILLISECONDS);
  }

  update(done: number, total: number): void {
    this.#done = done;
    this.#total = total;
  }

  /** For work that is measured in time. With no terminal, it is logged now and then. */
  status(text: string, share: number): void {
    this.#status = text;
    this.update(Math.min(share, 1), 1);
    if (this.#timer !== undefined || Date.now() - this.#logged < LOG_MILLISECONDS) return;
    this.#logged = Date.now();
    process.stderr.write(logSafe(printable(`${text}\n`)));
  }

  /** Takes the progress line away for something else that writes to the terminal. */
  above(write: () => void): void {
    this.#clear();
    write();
  }

  #draw(): void {
    const filled = Math.floor((BAR_WIDTH * this.#done) / (this.#total || 1));
    const count = this.#status ?? (this.#total === 0 ? "loading" : `${this.#done}/${this.#total}`);
    const seconds = Math.floor((Date.now() - this.#start) / 1000);
    const line = `${"█".repeat(filled).padEnd(BAR_WIDTH, "░")} ${count}  ${seconds} s`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  #clear(): void {
    if (this.#timer !== undefined) process.stderr.write(CLEAR_LINE);
  }

  /** A sink for what one target prints, which shows it under the target's name. */
  outputOf(label: string): (text: string) => void {
    let budget = OUTPUT_BUDGET;
    return (text) => {
      if (budget <= 0) return;
      const lines = text
        .slice(0, budget)
        .replace(/\r?\n$/, "")
        .split("\n");
      budget -= text.length;
      if (budget <= 0) lines.push("(further output is not shown)");
      this.#clear();
      process.stderr.write(
        logSafe(printable(lines.map((line) => `[${label}] ${line}\n`).join(""))),
      );
    };
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#clear();
  }
}
