/** Records, their stored and computed fields, and conversions between nested dtypes. */
import { type Dtype, formatDtype, sameDtype, type StructDtype } from "../dtypes/dtype.ts";
import { promote } from "../dtypes/promotion.ts";
import {
  ColumnNotFoundError,
  DTypeError,
  DuplicateColumnError,
  show,
  ValueError,
} from "../basics/errors.ts";
import { isList, isNested, isStruct, listDtype, structDtype } from "../dtypes/nested.ts";
import { columnFromAnyValues } from "../data/nested-values.ts";
import { type ExactValue, unpackColumn } from "../data/column-data.ts";
import {
  call,
  choose,
  constant,
  convert,
  describeTerm,
  expectDtype,
  isLoose,
  isNullTerm,
  notTerm,
  typedAs,
} from "./call.ts";
import { mapElements } from "./implied-iteration.ts";
import { mismatch, unify } from "./promotion.ts";
import type { BindingScope, Term } from "./term.ts";
import { postOrder } from "../plan/graph.ts";

/** Works out a computed field from its record, in the frame where it is used. */
export type ComputedField = (record: Term, scope: BindingScope) => Term;

/** They belong to the dtype object, so they go wherever it goes and cost nothing there. */
const computedFields = new WeakMap<StructDtype, ReadonlyMap<string, ComputedField>>();
const expansions = new WeakMap<Term, Map<string, Term>>();

function settled(term: Term): Term {
  return convert(term, term.dtype);
}

export function structOf(names: readonly string[], terms: readonly Term[]): Term {
  return call(
    "struct",
    structDtype(names.map((name, at) => ({ name, dtype: terms[at]!.dtype }))),
    terms.map(settled),
  );
}

/** The functions that can give a value although an operand is null. */
const ABSORB_NULLS = [
  "isNull",
  "isIn",
  "coalesce",
  "when",
  "and",
  "or",
  "struct",
  "listOf",
  "lambda",
  "listFold",
  "iterate",
];

/** A computed field of a null record is null, as a stored one is. Most are so without a guard. */
function nullWith(record: Term, value: Term): Term {
  const operandsOf = (term: Term): readonly Term[] =>
    term !== record && term.kind === "call" && !ABSORB_NULLS.includes(term.fn) ? term.args : [];
  return postOrder([value], operandsOf).includes(record)
    ? value
    : choose(notTerm(isNullTerm(record)), value);
}

export function fieldOf(record: Term, name: string, scope?: BindingScope): Term {
  if (record.untyped) return record;
  const dtype = expectDtype("field", record, isStruct, "a struct, or a list of them")
    .dtype as StructDtype;
  const stored = dtype.fields.findIndex((field) => field.name === name);
  if (stored >= 0) return call("field", dtype.fields[stored]!.dtype, [record], { name });
  const computed = computedFields.get(dtype);
  if (scope === undefined || !computed?.has(name)) {
    const names = [...dtype.fields.map((field) => field.name), ...(computed?.keys() ?? [])];
    throw new ColumnNotFoundError(
      `there is no field ${show(name)} in ${describeTerm(record)}.`,
      `The fields are: ${names.map(show).join(", ")}.`,
    );
  }
  const known = expansions.get(record) ?? expansions.set(record, new Map()).get(record)!;
  if (!known.has(name))
    known.set(name, nullWith(record, settled(computed.get(name)!(record, scope))));
  return known.get(name)!;
}

function withDefinitions(
  dtype: Dtype,
  definitions: ReadonlyMap<string, ComputedField>,
  term: Term,
): Dtype {
  if (isList(dtype)) return listDtype(withDefinitions(dtype.inner, definitions, term));
  if (!isStruct(dtype))
    throw new DTypeError(
      `withComputed needs a struct, or a list of them, but was given ${describeTerm(term)}.`,
    );
  const clash = dtype.fields.find(({ name }) => definitions.has(name));
  if (clash !== undefined)
    throw new DuplicateColumnError(
      `${describeTerm(term)} has a stored field ${show(clash.name)} already.`,
    );
  const extended = structDtype(dtype.fields);
  computedFields.set(extended, new Map([...(computedFields.get(dtype) ?? []), ...definitions]));
  return extended;
}

/** The same values, in a dtype that has these computed fields too. */
export function withComputed(term: Term, definitions: ReadonlyMap<string, ComputedField>): Term {
  return { ...term, dtype: withDefinitions(term.dtype, definitions, term), sameAs: term };
}

/** Applies `convertLeaf` to whatever lies inside, where the two dtypes nest in the same way. */
export function convertNested(
  term: Term,
  to: Dtype,
  convertLeaf: (leaf: Term, to: Dtype) => Term = convert,
): Term {
  const from = term.dtype;
  if (term.untyped && isNested(to)) return typedAs(term, to);
  if (sameDtype(from, to) || (term.kind === "literal" && term.value === null))
    return convert(term, to);
  if (isList(from))
    return mapElements(term, (element) =>
      convertNested(element, isList(to) ? to.inner : to, convertLeaf),
    );
  if (!isNested(from) && !isNested(to)) return convertLeaf(term, to);
  const hasSameFields =
    isStruct(from) &&
    isStruct(to) &&
    from.fields.length === to.fields.length &&
    to.fields.every(({ name }) => from.fields.some((field) => field.name === name));
  if (!hasSameFields)
    throw new DTypeError(
      `${describeTerm(term)} cannot be cast to ${formatDtype(to)}.`,
      "Build the new value with struct() or list().",
    );
  const fields = to.fields.map(({ name, dtype }) =>
    convertNested(fieldOf(term, name), dtype, convertLeaf),
  );
  const record = structOf(
    to.fields.map(({ name }) => name),
    fields,
  );
  return term.kind === "call" && term.fn === "struct"
    ? record
    : choose(notTerm(isNullTerm(term)), record);
}

/** As `promote`, but also for lists, and for structs that have the same fields. */
export function promoteNested(left: Dtype, right: Dtype): Dtype | undefined {
  if (sameDtype(left, right) || !isNested(left) || !isNested(right)) return promote(left, right);
  if (isList(left) || isList(right)) {
    const inner =
      isList(left) && isList(right) ? promoteNested(left.inner, right.inner) : undefined;
    return inner && listDtype(inner);
  }
  const fields = left.fields.flatMap(({ name, dtype }) => {
    const other = right.fields.find((field) => field.name === name);
    const promoted = other && promoteNested(dtype, other.dtype);
    return promoted === undefined ? [] : { name, dtype: promoted };
  });
  return fields.length === left.fields.length && fields.length === right.fields.length
    ? structDtype(fields)
    : undefined;
}

export function isNullLiteral(term: Term): boolean {
  return isLoose(term) && term.value === null;
}

/** As `unify`, for operations that only choose among values and so can take nested ones. */
export function unifyNested(operation: string, terms: readonly Term[]): Term[] {
  const leader = terms.find((term) => isNested(term.dtype));
  if (leader === undefined) return unify(operation, terms);
  let { dtype } = leader;
  for (const term of terms) {
    const wider: Dtype | undefined =
      isNullLiteral(term) || term.untyped ? dtype : promoteNested(dtype, term.dtype);
    if (wider === undefined) throw mismatch(operation, leader, term);
    dtype = wider;
  }
  return terms.map((term) => convertNested(term, dtype));
}

export function listOf(terms: readonly Term[]): Term {
  if (terms.length === 0)
    throw new ValueError(
      "list([]) has no elements to take a dtype from.",
      'Write lit([], list("float64")).',
    );
  const elements = unifyNested("list", terms);
  return call("listOf", listDtype(elements[0]!.dtype), elements);
}

function exactTerm(value: unknown, dtype: Dtype): Term {
  if (value === null || !isNested(dtype)) return constant(value as ExactValue, dtype);
  if (isList(dtype))
    return call(
      "listOf",
      dtype,
      (value as unknown[]).map((item) => exactTerm(item, dtype.inner)),
    );
  return call(
    "struct",
    dtype,
    dtype.fields.map((field) =>
      exactTerm((value as Record<string, unknown>)[field.name], field.dtype),
    ),
  );
}

/** An array or an object as a constant, of the given dtype or else the inferred one. */
export function nestedLiteral(value: unknown, dtype?: Dtype): Term {
  const column = columnFromAnyValues("literal", [value], dtype);
  return exactTerm(unpackColumn(column)[0], column.dtype);
}
