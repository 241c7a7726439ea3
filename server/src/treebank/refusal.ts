// The one kind of error that is meant for the user. Any other is a fault of the program.

/** Something that cannot be done, for a reason that the user can act on. Its message is shown as it is. */
export class Refusal extends Error {
  override name = "Refusal";
}

/** A refusal as a value, where one refused item must not stop the rest. */
export interface Refused {
  refused: string;
}

export function isRefused(result: unknown): result is Refused {
  return typeof result === "object" && result !== null && "refused" in result;
}

/** For `catch`, where what is refused is simply done without. */
export function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
}
