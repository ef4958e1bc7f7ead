/** A library that has been opened, and runs the passages of its phrasebook as they are printed. */
import type { Passage, Phrasebook } from "./phrasebook.ts";

export type Ran = { readonly printed: unknown } | { readonly error: unknown };

/** A whole module, and what it prints. */
export interface Transcript {
  readonly script: string;
  readonly scriptOutput: string;
}

type Format = (...values: unknown[]) => string;

interface Environment {
  readonly process: { readonly env: Record<string, string | undefined> };
}

/** What `console.log` writes in place of the parts that it leaves out. */
const ELISION = /\[(?:Array|Object)\]|\.\.\. \d+ more items?/;

const AsyncFunction = (async () => {}).constructor as new (
  ...source: string[]
) => (...values: unknown[]) => Promise<void>;

/** Bundlers must not follow these imports: a library may be missing, and a browser has no Node. */
function importAtRunTime(specifier: string): Promise<unknown> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
}

function printing({ statements, result }: Passage): string {
  return [...statements, `console.log(${result});`].join("\n");
}

function printingEach({ statements, result }: Passage): string {
  return [...statements, `for (const row of ${result}) console.log(row);`].join("\n");
}

function catching(body: string): string {
  const indented = body.replaceAll(/^/gm, "  ");
  return `try {\n${indented}\n} catch (error) {\n  console.log(String(error));\n}`;
}

export class Library {
  readonly phrasebook: Phrasebook;
  /** As `console.log` writes a value. */
  readonly format: Format;
  readonly #names: Readonly<Record<string, unknown>>;

  private constructor(phrasebook: Phrasebook, names: Record<string, unknown>, format: Format) {
    this.phrasebook = phrasebook;
    this.format = format;
    this.#names = names;
  }

  static async open(phrasebook: Phrasebook): Promise<Library> {
    const { format } = (await importAtRunTime("node:util")) as { format: Format };
    return new Library(phrasebook, await phrasebook.open(importAtRunTime), format);
  }

  /** A body that does not compile is the phrasebook's fault, so that is thrown and not returned. */
  async #evaluate(body: string): Promise<{ logged: unknown[]; thrown?: { error: unknown } }> {
    const run = new AsyncFunction("console", ...Object.keys(this.#names), `"use strict";${body}`);
    const { env } = (globalThis as unknown as Environment).process;
    const zone = env.TZ;
    const logged: unknown[] = [];
    try {
      await run({ log: (value: unknown) => logged.push(value) }, ...Object.values(this.#names));
      return { logged };
    } catch (error) {
      return { logged, thrown: { error } };
    } finally {
      if (zone === undefined) delete env.TZ;
      else if (env.TZ !== zone) env.TZ = zone;
    }
  }

  async run(passage: Passage): Promise<Ran> {
    const { logged, thrown } = await this.#evaluate(printing(passage));
    return thrown ?? { printed: logged[0] };
  }

  /** Runs the passage again, in the form in which it is shown: one that prints all that it got. */
  async transcribe(passage: Passage, ran: Ran): Promise<Transcript> {
    let body = printing(passage);
    if ("error" in ran) body = catching(body);
    else if (Array.isArray(ran.printed) && ELISION.test(this.format(ran.printed)))
      body = printingEach(passage);
    const { logged } = await this.#evaluate(body);
    return {
      script: `${this.phrasebook.opening}\n\n${body}\n`,
      scriptOutput: logged.map((value) => this.format(value)).join("\n"),
    };
  }
}
