/** Something that a result tells its reader. */
export interface Message {
  /** An `error` is a reason for the outcome. The others never change it. */
  readonly level: 'error' | 'warning' | 'note';
  /** May have several lines. Does not repeat the location. */
  readonly text: string;
  readonly location?: { readonly file: string; readonly line: number };
}
