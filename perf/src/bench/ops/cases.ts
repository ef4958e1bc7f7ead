import type { Case, Conversion } from "../../cases/case.ts";
import { facts, lookup } from "./inputs.ts";
import { type Operation, OPERATIONS } from "./operations.ts";

function variants(name: string, operation: Operation, conversion?: Conversion): Case[] {
  return (operation.withNulls ? [false, true] : [false]).map((nulls) => ({
    id: nulls ? `${name}/nulls` : name,
    operation: name,
    nulls,
    conversion,
    keys: operation.keys,
    sortedBy: operation.sortedBy,
    shapes: (rows) => [{ rows }],
    input: (shape, seed) => ({
      facts: facts(operation.columns, shape, seed, nulls),
      ...(operation.lookup && { lookup: lookup(operation.lookup, shape, seed) }),
    }),
    query: (frames) => operation.query(frames.facts!, frames.lookup!),
    expected: (input) =>
      operation.expected(input.facts!.columns as never, input.lookup?.columns ?? {}),
  }));
}

function conversionCases(conversion: Conversion): Case[] {
  const unchanged: Operation = {
    columns: ["id", "word", "x"],
    withNulls: conversion.endsWith("rows"),
    query: (frame) => frame,
    expected: (columns) => columns,
  };
  return variants(`convert/${conversion}`, unchanged, conversion);
}

export const OPS_CASES: readonly Case[] = [
  ...Object.entries(OPERATIONS).flatMap(([name, operation]) => variants(name, operation)),
  ...(["from-rows", "from-columns", "to-rows", "to-columns"] as const).flatMap(conversionCases),
];
