/** Recognises what is to be tested. It may share no code with us, so only its shape counts. */
import { InputError } from "@isoframe/reports/input-error";
import type { Backend } from "@isoframe/standard";
import { show } from "@isoframe/standard/basics/errors";
import { hasOwnCalls } from "../alone/index.ts";
import type { ProtocolLibrary } from "../interchange/index.ts";
import type { Description, Descriptions } from "../tasks.ts";

/** A backend, or a library that implements only the interchange protocol. */
export type Subject = Backend | ProtocolLibrary;

/** A subject, or a function that makes one. */
export type SubjectSource = Subject | (() => Subject | Promise<Subject>);

export function isBackend(subject: Subject): subject is Backend {
  return typeof (subject as Partial<Backend>).fromColumns === "function";
}

function faultOf(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return `it is ${show(value)}`;
  const {
    name,
    level,
    extensions = [],
    fromColumns,
    produce,
    steps,
  } = value as Record<string, unknown>;
  if (typeof fromColumns !== "function" && typeof produce !== "function") {
    return steps === undefined
      ? "it has neither fromColumns nor produce"
      : "it is an engine, which defineBackend from isoframe/backend turns into a backend";
  }
  if (typeof name !== "string" || name === "") return `its name is ${show(name)}`;
  if (typeof fromColumns !== "function") return undefined;
  if (level !== 0 && level !== 1 && level !== 2)
    return `its level is ${show(level)}, not 0, 1 or 2`;
  return Array.isArray(extensions) ? undefined : "its extensions are not an array";
}

/** Calls `source` if it is a function, and checks the result. `what` names it in the error. */
export async function resolveSubject(source: unknown, what: string): Promise<Subject> {
  const value: unknown = await (typeof source === "function" ? source() : source);
  const fault = faultOf(value);
  if (fault === undefined) return value as Subject;
  throw new InputError(
    `${what} is not a backend: ${fault}.\n` +
      "  Give a backend, or an async function that returns one. isoframe init writes an example.",
  );
}

function describeOne(subject: Subject): Description {
  const named = { backend: subject.name, libraryVersion: String(subject.libraryVersion ?? "") };
  if (!isBackend(subject)) return { ...named, protocolOnly: true };
  const { level, extensions = [], corrections = [] } = subject;
  return {
    ...named,
    level,
    extensions: extensions.map(String),
    corrections: corrections.map(({ id, without, clause }) => ({
      id: String(id),
      without: String(without),
      clause: String(clause),
    })),
  };
}

export function describeSubject(subject: Subject): Descriptions {
  const canBeBare = isBackend(subject) && typeof subject.withoutCorrections === "function";
  return {
    adapted: describeOne(subject),
    ...(canBeBare && {
      bare: {
        ...describeOne(subject.withoutCorrections()),
        ...(hasOwnCalls(subject) && { ownCalls: true }),
      },
    }),
  };
}
