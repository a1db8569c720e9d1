export interface Location {
  readonly file: string;
  readonly line: number;
}

/** A fault that the user can fix. It is shown as one message, never with a stack trace. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    /** The cause and the fix, without the location. */
    readonly reason: string,
    readonly location?: Location,
  ) {
    super(location ? `${formatLocation(location)}: ${reason}` : reason);
  }
}

export function formatLocation({ file, line }: Location): string {
  return `${file}:${line}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `read`, and gives `location` to an input error that has none. */
export function locating<T>(location: Location | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && !error.location) throw new InputError(error.reason, location);
    throw error;
  }
}
