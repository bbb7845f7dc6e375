/** A fault that the user can mend. Its message names the place, the cause and the way out, and is shown as it is. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

/** By name rather than by class, so that it still holds after the error has crossed from a worker. */
export function isUserError(error: unknown): error is UserError {
  return error instanceof Error && error.name === 'UserError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
