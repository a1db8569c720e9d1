// The options of every command that runs tests.
import type { InferredOptionTypes, Options } from 'yargs';
import { generationModes, type GenerationMode } from '../src/expectations/generation.js';
import type { ExecutionOptions } from '../src/run/execute.js';
import { hostOptions } from '../src/run/host-options.js';
import { InputError } from '../src/support/input-error.js';
import { splitCommand } from '../src/support/shell-words.js';
import { exitCodes } from './exit-codes.js';
import { runAlone } from './runners.js';

/** The last of a repeated option counts. */
export const last = <T>(value: T | T[]): T => (Array.isArray(value) ? value.at(-1)! : value);

/** For an option that takes a whole number. */
export function wholeNumber(option: string, least: number): (value: string | string[]) => number {
  return (value) => {
    const text = String(last(value));
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InputError(`--${option} ${text} is not valid. Use a whole number, ${least} or more`);
  };
}

function seconds(value: string | string[]): number {
  if (Number(last(value)) > 0) return Number(last(value));
  throw new InputError(`--timeout ${last(value)} is not valid. Use seconds, above 0`);
}

function commandLine(option: string): (value: string | string[]) => string {
  return (value) => (splitCommand(last(value), option), last(value));
}

export const pathsArgument = {
  type: 'string',
  array: true,
  demandOption: true,
  describe: 'Files, folders or globs',
} as const;

export const requireOption = {
  type: 'string',
  array: true,
  requiresArg: true,
  describe: 'A TypeScript or JavaScript module that exports custom actions',
} as const;

export const runOptions = {
  'logs-dir': {
    type: 'string',
    requiresArg: true,
    coerce: last<string>,
    describe: 'Where the actual logs go',
    defaultDescription: 'GST_VALIDATE_LOGSDIR, or in the temporary folder',
  },
  timeout: {
    type: 'string',
    requiresArg: true,
    coerce: seconds,
    describe: 'Seconds that a test may take',
    defaultDescription: '60',
  },
  require: requireOption,
  'check-all-pads': {
    type: 'boolean',
    describe: 'Run the stream checks on every pad, not only on the recorded ones',
  },
  'real-sinks': { type: 'boolean', describe: 'Make $(videosink) and $(audiosink) real sinks' },
  host: {
    type: 'string',
    requiresArg: true,
    coerce: commandLine('--host'),
    describe: 'A command that starts an exported host on another device, such as "ssh board ./host"',
    defaultDescription: 'VALIDATEFLOW_HOST, or this machine',
  },
  'host-dir': {
    type: 'string',
    array: true,
    requiresArg: true,
    describe: 'Where a folder of this machine is on the device, as in tests=/opt/tests',
    defaultDescription: 'VALIDATEFLOW_HOST_DIRS',
  },
  wrapper: {
    type: 'string',
    requiresArg: true,
    coerce: commandLine('--wrapper'),
    describe: 'A command to start the host under, such as valgrind or gdb. It must exit with 0',
  },
  'check-leaks': {
    type: 'boolean',
    describe: 'Finalize the pipeline, and fail on objects and buffers that are still alive',
  },
} as const satisfies Record<string, Options>;

export const generationOptions = {
  'generate-expectations': {
    choices: generationModes,
    requiresArg: true,
    describe: 'auto records missing expectations, enabled rewrites all, disabled writes none',
    defaultDescription: 'auto; disabled in CI',
  },
  variant: {
    type: 'string',
    requiresArg: true,
    coerce: last<string>,
    describe: "Prefer this variant's expectations to the base ones, and write only those",
    defaultDescription: 'VALIDATEFLOW_VARIANT',
  },
  update: { alias: 'u', type: 'boolean', describe: 'The same as --generate-expectations enabled' },
} as const satisfies Record<string, Options>;

export type RunArguments = InferredOptionTypes<typeof runOptions>;

export function generationFlag({
  update,
  'generate-expectations': given,
}: InferredOptionTypes<typeof generationOptions>): GenerationMode | undefined {
  const mode = last(given);
  if (update && mode && mode !== 'enabled')
    throw new InputError(`-u contradicts --generate-expectations ${mode}. Use one of them.`);
  return update ? 'enabled' : mode;
}

/** SIGINT, SIGTERM and SIGHUP end the running tests, and the command then ends with the usual code for the signal. */
function interruption(onFirstInterrupt: (() => void) | undefined): AbortSignal {
  const controller = new AbortController();
  for (const [signal, code] of Object.entries(exitCodes.interrupted)) {
    const end = (): void => {
      process.on('exit', () => (process.exitCode = code));
      controller.abort();
    };
    const warn = (): void => (process.once(signal, end), onFirstInterrupt?.());
    process.once(signal, signal === 'SIGINT' && onFirstInterrupt ? warn : end);
  }
  return controller.signal;
}

/** From here on, a signal aborts `signal` instead of ending the process. `onFirstInterrupt` takes one Ctrl-C. */
export function executionOptions(
  args: RunArguments,
  onFirstInterrupt?: () => void,
): ExecutionOptions & { readonly signal: AbortSignal } {
  const host = {
    host: args.host,
    hostDirs: args['host-dir'],
    wrapper: args.wrapper,
    checkLeaks: args['check-leaks'],
  };
  // A fault in these is wrong usage, and not an error of each test.
  hostOptions(host);
  const signal = interruption(onFirstInterrupt);
  process.getBuiltinModule('node:events').setMaxListeners(0, signal);
  return {
    logsDir: args['logs-dir'],
    timeout: args.timeout,
    require: args.require,
    checkAllPads: args['check-all-pads'],
    realSinks: args['real-sinks'],
    ...host,
    runner: runAlone,
    signal,
  };
}
