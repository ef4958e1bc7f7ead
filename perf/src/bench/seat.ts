/** The conductor's end of a player, which is started again whenever a case has ended its process. */
import type { Contestant, MeasurementStatus } from "@isoframe/reports/benchmarks";
import { InputError } from "@isoframe/reports/input-error";
import type { Player } from "./player.ts";

/** Loading and checking are not what is measured, so their limit only stops a hang. */
export const SETUP_SECONDS = 600;

export interface Mishap {
  readonly status: Exclude<MeasurementStatus, "ok">;
  readonly message: string;
}

export type Outcome<Reply> = { readonly reply: Reply } | { readonly mishap: Mishap };

export interface Call {
  readonly method: Exclude<keyof Player, "release">;
  readonly argument: unknown;
}

/** A process with a player in it. After any mishap it is closed. */
export interface Channel {
  /** Loads the contestant, and gives the version of its library. */
  start(): Promise<Outcome<string>>;
  call(call: Call, seconds: number): Promise<Outcome<unknown>>;
  close(): void;
}

export interface Entrant extends Contestant {
  /** The most rows that it is given, for a library that cannot finish more. */
  readonly mostRows?: number | undefined;
  open(): Channel;
}

/** The player's end: makes the call, and turns what it throws into a mishap. */
export async function perform(
  player: Player,
  { method, argument }: Call,
): Promise<Outcome<unknown>> {
  try {
    return { reply: await player[method](argument as never) };
  } catch (error) {
    const isRefusal = (error as Error | undefined)?.name === "UnsupportedError";
    return { mishap: { status: isRefusal ? "unsupported" : "error", message: String(error) } };
  }
}

export class Seat {
  readonly entrant: Entrant;
  libraryVersion = "";
  /** Whether its present process has run anything over and over. */
  isWarm = false;
  #channel: Channel | undefined;

  constructor(entrant: Entrant) {
    this.entrant = entrant;
  }

  async #start(): Promise<Channel> {
    const channel = (this.#channel = this.entrant.open());
    const outcome = await channel.start();
    if ("mishap" in outcome)
      throw new InputError(`Cannot load ${this.entrant.name}. ${outcome.mishap.message}`);
    this.libraryVersion = outcome.reply;
    return channel;
  }

  async call<Method extends Call["method"]>(
    method: Method,
    argument: Parameters<Player[Method]>[0],
    seconds = SETUP_SECONDS,
  ): Promise<Outcome<Awaited<ReturnType<Player[Method]>>>> {
    const channel = this.#channel ?? (await this.#start());
    const outcome = await channel.call({ method, argument }, seconds);
    if ("mishap" in outcome) this.close();
    else if (method === "sample") this.isWarm = true;
    return outcome as never;
  }

  close(): void {
    this.#channel?.close();
    this.#channel = undefined;
    this.isWarm = false;
  }
}
