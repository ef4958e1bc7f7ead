import type { Dtype, TimeUnit } from "@isoframe/standard";
import type { Argument, Value } from "../../case/case.ts";
import { cast } from "./casts.ts";
import { requireTyped } from "../values/cells.ts";
import { mapValues } from "./elementwise.ts";
import { type Method, optionsOf, type Series } from "../values/model.ts";
import { settle } from "./promotion.ts";

const SPACES = "\\t-\\r ";
/** Where the portable subset differs from JavaScript. */
const OUTSIDE_CLASSES: Readonly<Record<string, string>> = {
  ".": "[^\\n]",
  "\\s": `[${SPACES}]`,
  "\\S": `[^${SPACES}]`,
};

function matcher(pattern: Argument | undefined, options: Argument | undefined, flags = ""): RegExp {
  const text = pattern as string;
  const source = optionsOf<{ regex: boolean }>(options).regex
    ? text.replace(/\[(?:\\.|[^\]])*\]|\\.|\./gu, (token) =>
        token.startsWith("[") ? token.replaceAll("\\s", SPACES) : (OUTSIDE_CLASSES[token] ?? token),
      )
    : Array.from(text, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`).join("");
  return new RegExp(source, `u${flags}`);
}

function asText(series: Series): Series {
  const text = settle(series, "string");
  requireTyped(text.dtype === "string");
  return text;
}

function onText(dtype: Dtype, rule: (text: string, ...args: never[]) => Value): Method {
  return (self, args) =>
    mapValues<string>([asText(self)], dtype, (text) => rule(text, ...(args as never[])));
}

function replacing(flags: string): Method {
  return onText("string", (text, pattern: string, replacement: string, options: Argument) =>
    text.replace(matcher(pattern, options, flags), () => replacement),
  );
}

/** The window is placed first and cut to the string afterwards. */
function slice(text: string, offset: number, length: number | null = null): string {
  const points = [...text];
  const start = offset < 0 ? points.length + offset : offset;
  return points.slice(Math.max(0, start), Math.max(0, start + (length ?? Infinity))).join("");
}

export const stringMethods: Record<string, Method> = {
  "str.length": onText("int32", (text) => [...text].length),
  "str.contains": onText("bool", (text, pattern: string, options: Argument) =>
    matcher(pattern, options).test(text),
  ),
  "str.startsWith": onText("bool", (text, prefix: string) => text.startsWith(prefix)),
  "str.endsWith": onText("bool", (text, suffix: string) => text.endsWith(suffix)),
  "str.slice": onText("string", slice),
  "str.replace": replacing(""),
  "str.replaceAll": replacing("g"),
  "str.trim": onText("string", (text) => text.replace(/^\p{White_Space}+|\p{White_Space}+$/gu, "")),
  "str.toLowerCase": onText("string", (text) => text.toLowerCase()),
  "str.toUpperCase": onText("string", (text) => text.toUpperCase()),
  "str.concat"(self, args, scope) {
    const operands = [self, ...args.map((operand) => scope.operand(operand))].map(asText);
    return mapValues<string>(operands, "string", (...texts) => texts.join(""));
  },
  "str.toDate": (self, _, { world }) => cast(asText(self), "date", world),
  "str.toDatetime"(self, [options], { world }) {
    const { timeUnit = "us", ...zone } = optionsOf<{ timeUnit: TimeUnit; timeZone: string }>(
      options,
    );
    return cast(asText(self), { kind: "datetime", unit: timeUnit, ...zone }, world);
  },
};
