/**
 * Which public members are being called at this moment. A backend's `memberListeners` are told what
 * each one builds, which is how the suite knows a library's own operation from a composition.
 */
const members: string[] = [];

/** The members that have been entered and have not returned, outermost first. */
export const membersInCall: readonly string[] = members;

/** Runs the body of a public member, named as in its signature. */
export function asMember<Result>(member: string, body: () => Result): Result {
  members.push(member);
  try {
    return body();
  } finally {
    members.pop();
  }
}
