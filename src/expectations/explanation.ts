// What a mismatch is explained with. Part of the JSON report and of the library's API.

export interface Finding {
  /** A stable name for the sort of change, such as `timing` or `missing`. */
  readonly kind: string;
  /** Such as `pts +1 ms on 298 buffers, from line 6`. */
  readonly message: string;
  /** The line of the expectation where the change starts. */
  readonly line: number;
}

export interface Explanation {
  /** The first line that differs. A side is null where its log has ended. */
  readonly firstDifference: {
    readonly line: number;
    readonly expected: string | null;
    readonly actual: string | null;
  };
  /** At least one. */
  readonly findings: readonly Finding[];
  /** The start of the unified diff, cut to what a person will read. */
  readonly diff: string;
  readonly diffIsCut: boolean;
}
