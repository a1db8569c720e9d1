// The entry point `validateflow/harness`. All that it exports is a promise.
export { createHarness } from './create-harness.js';
export type {
  DownstreamEvent,
  Harness,
  HarnessOptions,
  InputBuffer,
  OutputBuffer,
  ReceivedEvent,
  RecordOptions,
  UpstreamEvent,
} from './harness.js';
