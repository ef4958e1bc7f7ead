/** A flag, a target or a file that cannot be used. Its message is all that the user needs. */
export class InputError extends Error {
  override readonly name = "InputError";
}
