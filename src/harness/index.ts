// The entry point `validateflow/harness`. Users rely on every export, so none may change.
export { createHarness } from './create-harness.js';
export type { Harness, HarnessOptions, RecordOptions } from './harness.js';
export type { HarnessInput, HarnessOutput, PortOptions } from './port-types.js';
export type {
  DownstreamEvent,
  InputBuffer,
  OutputBuffer,
  ReceivedEvent,
  ReceivedMessage,
  UpstreamEvent,
} from './values.js';
