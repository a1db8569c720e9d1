import type { Location } from './input-error.js';

/** What a test is doing, to be blamed if it times out or crashes. */
export interface Activity {
  /** Completes "The test was ...". */
  readonly text: string;
  readonly location?: Location;
}
