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

export function orRefused<Result>(work: () => Result): Result | Refused {
  try {
    return work();
  } catch (error) {
    return asRefused(error);
  }
}

/** For `catch`. Any other error is thrown again. */
export function asRefused(error: unknown): Refused {
  if (!(error instanceof Refusal)) throw error;
  return { refused: error.message };
}

/** For `catch`, where what is refused is simply done without. */
export function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
}
