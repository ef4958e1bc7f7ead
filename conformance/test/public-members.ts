/** The public members of the API, under the names that the specification gives them. */
import { readdirSync, readFileSync } from "node:fs";
import { reference } from "@isoframe/reference";
import * as isoframe from "@isoframe/standard";
import ts from "typescript";

const sources = new URL("../../standard/src/api/", import.meta.url);

/** `Class.member` for each one that is marked `@internal`, and so is left out of the published types. */
function internalMembers(): Set<string> {
  const files = readdirSync(sources, { recursive: true, encoding: "utf8" });
  const members = files
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => {
      const text = readFileSync(new URL(file, sources), "utf8");
      const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
      return statements
        .filter(ts.isClassDeclaration)
        .flatMap((declaration) =>
          declaration.members
            .filter((member) =>
              ts.getJSDocTags(member).some((tag) => tag.tagName.text === "internal"),
            )
            .map((member) => `${declaration.name!.text}.${member.name?.getText()}`),
        );
    });
  return new Set(members);
}

const internal = internalMembers();

/** Other symbols are private to isoframe or to Node, and have no name that a user could write. */
function spell(key: string | symbol): string | undefined {
  if (typeof key === "string") return `.${key}`;
  const exported = Object.entries(isoframe).find(([, value]) => value === key)?.[0];
  if (exported !== undefined) return `[${exported}]`;
  return key.description?.startsWith("Symbol.") ? `[${key.description}]` : undefined;
}

function prototypesOf(object: object): object[] {
  const prototype = Object.getPrototypeOf(object);
  return prototype === Object.prototype ? [] : [prototype, ...prototypesOf(prototype)];
}

/** What the object has, less what it inherits unchanged from `base`. */
export function membersOf(owner: string, object: object, base?: object): string[] {
  const prototypes = prototypesOf(object);
  const inherited = base === undefined ? [] : prototypesOf(base);
  const keys = [
    ...Reflect.ownKeys(object).filter((key) => base === undefined || !(key in base)),
    ...prototypes.filter((prototype) => !inherited.includes(prototype)).flatMap(Reflect.ownKeys),
  ];
  return keys
    .filter((key) => key !== "constructor")
    .flatMap((key) => spell(key) ?? [])
    .filter(
      (member) => !prototypes.some(({ constructor }) => internal.has(constructor.name + member)),
    )
    .map((member) => owner + member);
}

export async function publicMembers(): Promise<Set<string>> {
  const frame = reference.fromColumns({ a: [1] });
  const collected = await frame.collect();
  const expression = isoframe.col("a");
  const column = frame.col("a");
  return new Set([
    ...Object.keys(isoframe),
    ...membersOf("Backend", reference),
    ...membersOf("DataFrame", frame),
    ...membersOf("EagerFrame", collected, frame),
    ...membersOf("GroupBy", frame.groupBy("a")),
    ...membersOf("Expr", expression),
    ...membersOf("Column", column, expression),
    ...membersOf("EagerColumn", collected.col("a"), column),
    ...membersOf("Scalar", column.max(), expression),
    ...membersOf("dt", expression.dt),
    ...membersOf("str", expression.str),
    ...membersOf("list", expression.list),
    ...membersOf("When", isoframe.when(true, 1)),
  ]);
}
