// What a `NAME.suite.ts` exports. Part of the library's API; docs/suites.md describes it.
import type { FlowOptions } from '../../flow/options.js';

export interface SuiteFlow extends FlowOptions {
  /** `element:pad`. A playback has `videosink:sink` and `audiosink:sink`. */
  readonly pad: string;
}

export interface SuitePipeline {
  /** In gst-launch's syntax, with the variables of a test file. */
  readonly pipeline: string;
  /** One test for each. With none, one test that plays to the end. */
  readonly scenarios?: readonly string[];
  readonly flows?: readonly SuiteFlow[];
}

export interface SuiteSkip {
  /** Tried on the name of a test within its suite, such as `playback/seek_forward/samples/a.mp4`. */
  readonly match: RegExp | string;
  readonly reason: string;
}

/** Paths start at the suite file, and may be absolute. */
export interface SuiteDefinition {
  /** Files, folders and globs. One that starts with `!` leaves files out. */
  readonly media?: readonly string[];
  /** Names or paths. Each file is played with each one that fits it. */
  readonly scenarios?: readonly string[];
  /** Encoding profiles by name. Each file is transcoded with each. */
  readonly encodings?: Readonly<Record<string, string>>;
  /** Recorded in each playback. */
  readonly flows?: readonly SuiteFlow[];
  readonly pipelines?: Readonly<Record<string, string | SuitePipeline>>;
  /** For every test, as in the `configs` of a test file. */
  readonly configs?: readonly string[];
  readonly skip?: readonly SuiteSkip[];
  /** Keeps the `.media_info` files in this folder, and not beside the media. */
  readonly mediaInfoDir?: string;
}

/** Declares a suite. Make the result the default export of a `NAME.suite.ts`. */
export function defineSuite(definition: SuiteDefinition): SuiteDefinition {
  return definition;
}
