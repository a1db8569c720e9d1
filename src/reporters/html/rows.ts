// What the page's script is given for a pad. Both the command and the browser use this file.

export type RowKind = 'same' | 'changed' | 'missing' | 'extra' | 'swapped' | 'moved';

/** A line of one log. `time` is a buffer's pts or dts in seconds. */
export type Side = readonly [line: number, text: string, time?: number];

/** Two aligned lines. In a `same` row the actual text is left empty, which halves the file. */
export type Row = readonly [kind: RowKind, expected: Side | null, actual: Side | null];
