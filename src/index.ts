// The main entry point. It needs no GStreamer and loads no native code. Users rely on every export, so none may change.
export { createFlow } from './streams/create-flow.js';
export { FlowError } from './streams/flow-error.js';
export { explainLogs, logsMatch, parseLog, type Log } from './streams/logs.js';
export { runTest, type RunTestOptions } from './run/run-test.js';
export { defineAction, type ActionContext, type ActionDefinition } from './scenario/define-action.js';
export { defineSuite, type SuiteDefinition } from './run/suites/define-suite.js';
export type {
  ChunkDescription,
  Flow,
  FlowPoint,
  FlowSettings,
  TapOptions,
  Verification,
} from './streams/flow.js';
export type { FlowOptions } from './flow/options.js';
export type { Explanation, Finding } from './expectations/explanation.js';
export type { LogRecord } from './expectations/explain/log-record.js';
export type { FlowResult } from './expectations/settle.js';
export type { Outcome, TestResult } from './run/outcome.js';
