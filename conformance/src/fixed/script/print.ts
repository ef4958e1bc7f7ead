import { print, printKey } from "../../case/print.ts";
import type { Statement } from "./compile.ts";
import type { Syntax } from "./syntax.ts";

function printMember(key: string): string {
  if (/^[A-Za-z_]\w*$/.test(key)) return `.${key}`;
  return `[${/^(0|[1-9]\d*)$/.test(key) ? key : print(key)}]`;
}

/** A `{` at the start of a statement or of a function's body would open a block. */
function guardBrace(code: string): string {
  return code.startsWith("{") ? `(${code})` : code;
}

export function printSyntax(node: Syntax): string {
  if (node.kind === "name") return node.name;
  if (node.kind === "parameter") throw new TypeError("A parameter is used outside its callback.");
  if (node.kind === "value") {
    const isInvalidDate = node.value instanceof Date && Number.isNaN(node.value.getTime());
    return isInvalidDate ? "new Date(NaN)" : print(node.value);
  }
  const parts = node.parts.map(printSyntax);
  const [first = "", ...rest] = parts;
  switch (node.kind) {
    case "member":
      return first + printMember(node.key);
    case "call":
      return `${first}(${rest.join(", ")})`;
    case "new":
      return `new ${first}(${rest.join(", ")})`;
    case "await":
      return `await ${first}`;
    case "array":
      return `[${parts.join(", ")}]`;
    case "lambda":
      return `(${rest.join(", ")}) => ${guardBrace(first)}`;
    case "object": {
      const entries = node.keys.map((key, at) => `${printKey(key)}: ${parts[at]}`);
      return entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`;
    }
  }
}

export function printStatement({ variable, expression }: Statement): string {
  const code = printSyntax(expression);
  return variable === undefined ? `${guardBrace(code)};` : `const ${variable} = ${code};`;
}
