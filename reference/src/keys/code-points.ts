/** Orders strings by code point. `<` goes by code unit, which puts U+10000 before U+E000. */
export function compareCodePoints(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  let at = 0;
  while (at < shared && left.charCodeAt(at) === right.charCodeAt(at)) at++;
  if (at === shared) return left.length - right.length;
  // The first difference may be in the second half of a surrogate pair.
  const before = at === 0 ? 0 : left.codePointAt(at - 1)! - right.codePointAt(at - 1)!;
  return before || left.codePointAt(at)! - right.codePointAt(at)!;
}
