/** A fixed check that collects one frame of plain tables is a case, which a library can be asked. */
import { declaredFields, tableFromColumns } from "@isoframe/standard/backend/constructors";
import { columnToValues } from "@isoframe/standard/data/to-values";
import type { Argument, Case, NestedValue, Node, Table } from "../case/case.ts";
import type { Check } from "../fixed/checks.ts";
import { notes, type Syntax } from "../fixed/script/syntax.ts";

const NAMESPACES = new Set(["str", "dt", "list"]);

/** The check does more than a case can say. */
class NotACase extends Error {}

/** The receiver, if the node is a call of this method. */
function receiverOf(node: Syntax, method: string): Syntax | undefined {
  const callee = node.kind === "call" ? node.parts[0] : undefined;
  return callee?.kind === "member" && callee.key === method ? callee.parts[0] : undefined;
}

/** The frame of `await frame.collect()`. */
function collected(node: Syntax): Syntax | undefined {
  return node.kind === "await" ? receiverOf(node.parts[0], "collect") : undefined;
}

class CaseReader {
  readonly tables: Table[] = [];
  readonly #sources = new Map<Syntax, Node>();

  #source(node: Syntax, args: readonly Syntax[]): Node {
    if (!this.#sources.has(node)) {
      const [columns, options] = args.map((part) => this.argument(part, true)) as [object, never];
      const data = tableFromColumns(Object.entries(columns), declaredFields("a table", options));
      this.#sources.set(node, { kind: "source", table: this.tables.length });
      this.tables.push(
        data.fields.map(({ name, dtype }, at) => {
          const values = columnToValues(name, data.columns[at]!, true) as NestedValue[];
          return { name, dtype, values };
        }),
      );
    }
    return this.#sources.get(node)!;
  }

  #call([callee, ...rest]: readonly Syntax[]): Node {
    const args = rest.map((part) => this.argument(part));
    if (callee?.kind === "name") return { kind: "call", name: callee.name, args };
    if (callee?.kind !== "member") throw new NotACase();
    const [owner] = callee.parts;
    const isNamespace = owner.kind === "member" && NAMESPACES.has(owner.key);
    const name = isNamespace ? `${owner.key}.${callee.key}` : callee.key;
    const receiver = this.argument(isNamespace ? owner.parts[0] : owner) as Node;
    return { kind: "call", name, receiver, args };
  }

  argument(node: Syntax, isData = false): Argument {
    const inner = (part: Syntax): Argument => this.argument(part, isData);
    if (node.kind === "value") return node.value as Argument;
    if (node.kind === "array") return node.parts.map(inner);
    if (node.kind === "object")
      return Object.fromEntries(node.parts.map((part, at) => [node.keys[at], inner(part)]));
    if (node.kind !== "call" || isData) {
      const frame = collected(node);
      if (frame === undefined || isData) throw new NotACase();
      return this.argument(frame);
    }
    if (notes.get(node)?.table !== undefined) return this.#source(node, node.parts.slice(1));
    return this.#call(node.parts);
  }
}

export function caseOfCheck({ roots }: Check): Case | undefined {
  const last = roots.at(-1)!;
  const frame = collected(receiverOf(last, "toColumns") ?? last);
  if (frame === undefined || roots.slice(0, -1).some((root) => root !== frame)) return undefined;
  const reader = new CaseReader();
  try {
    return { program: reader.argument(frame) as Node, tables: reader.tables };
  } catch (error) {
    if (error instanceof NotACase) return undefined;
    throw error;
  }
}
