import { type ColumnData, packColumn, type TableData } from "@isoframe/standard/data/column-data";
import type { Call, Expression, FunctionName } from "@isoframe/standard/plan/expression";
import { arithmetic } from "./arithmetic.ts";
import { gainsFromBlocks, inBlocks } from "./blocks.ts";
import { casts } from "./cast.ts";
import { prefersDictionary } from "../choices.ts";
import { bitsOf, fromBits } from "../column/bits.ts";
import { once, settle } from "../column/deferred.ts";
import { dictionaryOf, isEncoded } from "../keys/dictionary.ts";
import { gather, gatherBits } from "../column/gather.ts";
import { positions } from "../column/positions.ts";
import { viewRows } from "../column/view.ts";
import { comparison } from "./comparison.ts";
import { fuse, gainsFromFusing } from "./fused-arithmetic.ts";
import type { Kernels, Operands } from "./kernel.ts";
import { logic } from "./logic.ts";
import { math } from "./math.ts";
import { applyNested, isNestedCall, type NestedCall } from "./nested.ts";
import { computeOutside, isInvariant } from "./nested/invariants.ts";
import type { Lambda } from "./nested/kernel.ts";
import { computeLocal } from "./nested/locals.ts";
import { nulls } from "./nulls.ts";
import { innerScope, type ReferenceScope, singleOf, spread, tableScope } from "./scope.ts";
import { strings } from "./strings.ts";
import { time } from "./time.ts";

const KERNELS: Kernels<FunctionName> = {
  ...arithmetic,
  ...comparison,
  ...logic,
  ...nulls,
  ...casts,
  ...time,
  ...math,
  ...strings,
};

function apply<Name extends FunctionName>(
  call: Call<Name>,
  operands: readonly ColumnData[],
): ColumnData {
  return KERNELS[call.fn](operands as Operands, call);
}

/** A function of one column of repeated strings is computed once for each distinct string. */
function applyByDictionary(
  call: Call<FunctionName>,
  operands: readonly ColumnData[],
): ColumnData | undefined {
  const [column, another] = operands.filter(({ length }) => length > 1);
  if (column?.dtype !== "string" || another !== undefined) return undefined;
  // A cast must not see entries that no row uses, since it may fail.
  if (call.fn === "cast" || !prefersDictionary(call, column, isEncoded)) return undefined;
  const { codes, entries } = dictionaryOf(column);
  const result = apply(
    call,
    operands.map((operand) => (operand === column ? entries : operand)),
  );
  if (result.length === 1) return result;
  if (result.dtype !== "bool") return gather(result, positions(codes));
  const { validity } = settle(result);
  return fromBits(
    gatherBits(bitsOf(result), codes),
    codes.length,
    validity && gatherBits(validity, codes),
  );
}

function lambdaOf(lambda: Call<"lambda">, outer: ReferenceScope): Lambda {
  const {
    args,
    dtype,
    options: { parameters, locals },
  } = lambda;
  const bound = new Set([...parameters, ...locals]);
  const definitions = new Map(locals.map((id, at) => [id, args[at]!]));
  const run: Lambda = (rows, ...given) => {
    const values = new Map(parameters.map((id, at) => [id, given[at]!]));
    const scope: ReferenceScope = innerScope({ outer, rows, bound }, given[0]!.length, (id) =>
      computeLocal(id, definitions, values, (definition) => operandOf(definition, scope)),
    );
    return columnIn(args.at(-1)!, scope);
  };
  return (findRows, ...given) => {
    const [rows, { length }] = [once(findRows), given[0]!];
    if (!gainsFromBlocks(lambda, length)) return run(rows, ...given);
    return inBlocks(dtype, length, (start, end) =>
      run(
        () => rows().subarray(start, end),
        ...given.map((column) => viewRows(column, start, end)),
      ),
    );
  };
}

const isLambda = (arg: Expression): arg is Call<"lambda"> =>
  arg.kind === "call" && arg.fn === "lambda";

function nestedOperandOf(call: Call, scope: ReferenceScope): ColumnData {
  const lambdas = call.args.filter(isLambda).map((lambda) => lambdaOf(lambda, scope));
  const operands = call.args.filter((arg) => !isLambda(arg)).map((arg) => operandOf(arg, scope));
  // A lambda can tell the rows apart even where the operands cannot.
  const isSingle = lambdas.length === 0 && operands.every(({ length }) => length === 1);
  const columns = isSingle ? operands : operands.map((operand) => spread(operand, scope.length));
  return singleOf(applyNested(call as NestedCall, columns, lambdas));
}

/** Gives a value for each row, or just one if they would all be the same. */
function operandOf(expression: Expression, scope: ReferenceScope): ColumnData {
  if (expression.kind === "literal") return packColumn(expression.dtype, [expression.value]);
  if (expression.kind === "column") return scope.read(expression.name);
  if (expression.fn === "variable") return scope.read(expression.options.id);
  if (scope.nesting !== undefined && isInvariant(expression, scope.nesting))
    return computeOutside(scope.nesting, (outer) => operandOf(expression, outer));
  if (isNestedCall(expression)) return nestedOperandOf(expression, scope);
  const call = expression as Call<FunctionName>;
  const operands = call.args.map((arg) => operandOf(arg, scope));
  return applyByDictionary(call, operands) ?? apply(call, operands);
}

function columnIn(expression: Expression, scope: ReferenceScope): ColumnData {
  if (scope.length === 0) return packColumn(expression.dtype, []);
  return spread(operandOf(expression, scope), scope.length);
}

export function evaluate(expression: Expression, table: TableData): ColumnData {
  if (gainsFromFusing(expression, table.length))
    return fuse(expression, table.length, (leaf) => operandOf(leaf, tableScope(table)));
  if (!gainsFromBlocks(expression, table.length)) return columnIn(expression, tableScope(table));
  return inBlocks(expression.dtype, table.length, (start, end) =>
    columnIn(expression, tableScope(table, start, end)),
  );
}
