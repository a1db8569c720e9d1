import { createReadStream, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { checksumKinds } from '../src/flow/options.js';
import { chooseDevice } from '../src/host/choose-device.js';
import { describeResult } from '../src/reporters/describe-result.js';
import { terminalLine, wantsColour } from '../src/reporters/output.js';
import { collectLogs } from '../src/run/collect-logs.js';
import type { ExecutionOptions } from '../src/run/execute.js';
import { testExtension } from '../src/run/find-tests.js';
import { isSuccess, type TestResult } from '../src/run/outcome.js';
import { runSource } from '../src/run/run-test.js';
import { createFolder } from '../src/support/create-folder.js';
import { displayPath, shellWord } from '../src/support/display-path.js';
import { fileError } from '../src/support/file-error.js';
import { InputError } from '../src/support/input-error.js';
import { exitCodes } from './exit-codes.js';
import { recordedTest, testText, type RecordedTest } from './recorded-test.js';
import { executionOptions, last, runOptions } from './run-options.js';

const options = {
  pad: {
    type: 'string',
    array: true,
    demandOption: true,
    requiresArg: true,
    describe: 'The pad to record, as element:pad. Repeat it, or use *, for several',
  },
  app: { type: 'boolean', describe: 'Record an application: what follows -- is its command line' },
  checksum: {
    choices: checksumKinds,
    default: 'none',
    requiresArg: true,
    describe: 'How the content of buffers is logged',
  },
  save: {
    type: 'string',
    requiresArg: true,
    coerce: last<string>,
    describe: `Write this ${testExtension} file and its expectation, instead of printing`,
  },
  ...runOptions,
} as const satisfies Record<string, Options>;

type Arguments = InferredOptionTypes<typeof options> & { pipeline: string[] | undefined; '--'?: string[] };

/** True if the run went well. */
function tell(result: TestResult): boolean {
  const details = describeResult(result, { colour: wantsColour(process.stderr) });
  if (details) console.error(details);
  if (!isSuccess(result.outcome)) process.exitCode = exitCodes.failure;
  return isSuccess(result.outcome);
}

async function print(test: RecordedTest, execution: ExecutionOptions): Promise<void> {
  const parent = resolveLogsDir(execution.logsDir);
  createFolder(parent);
  const logsDir = mkdtempSync(path.join(parent, 'record-'));
  try {
    const { result, logs } = await collectLogs(
      { ...test, configs: test.configs.join('; ') },
      { ...execution, logsDir },
    );
    for (const { pad, file } of tell(result) ? logs : []) {
      if (logs.length > 1) console.log(terminalLine(`==> ${pad} <==`));
      // cli/main.ts reports errors on standard output.
      await pipeline(createReadStream(file), process.stdout, { end: false }).catch(() => {});
    }
  } finally {
    rmSync(logsDir, { recursive: true, force: true });
  }
}

async function save(name: string, test: RecordedTest, execution: ExecutionOptions): Promise<void> {
  const file = name.endsWith(testExtension) ? name : name + testExtension;
  const expectations = path.join(file.slice(0, -testExtension.length), 'flow-expectations');
  const taken = [file, expectations].find((candidate) => existsSync(candidate));
  if (taken)
    throw new InputError(
      `${taken} exists already. Choose another name, or rewrite that test's expectations with: validateflow run -u ${shellWord(file)}`,
    );
  const isRemote = chooseDevice(execution).command !== undefined;
  createFolder(path.dirname(file));
  try {
    writeFileSync(file, testText(test, isRemote ? undefined : path.dirname(file)), { flag: 'wx' });
  } catch (error) {
    throw fileError('write', file, error);
  }
  if (tell(await runSource({ file }, { ...execution, generateExpectations: 'enabled' }))) {
    console.log(
      terminalLine(
        `Wrote ${displayPath(file)}. Check it with: validateflow run ${shellWord(displayPath(file))}`,
      ),
    );
  } else {
    rmSync(file);
    console.error('Nothing was saved.');
  }
}

export const recordCommand: CommandModule<object, Arguments> = {
  command: 'record [pipeline..]',
  describe: 'Print the log of a pipeline or an application, or save it as a new test',
  builder: (yargs) =>
    yargs
      .positional('pipeline', {
        type: 'string',
        array: true,
        describe: "The pipeline, in gst-launch's syntax, after --. With --app, a command",
      })
      .options(options)
      .example(
        '$0 record --pad sink:sink --checksum sha1 -- videotestsrc num-buffers=3 ! fakesink name=sink',
        '',
      )
      .example('$0 record --app --pad sink:sink --save tests/player -- python3 player.py clip.webm', ''),
  handler(args) {
    const words = [...(args.pipeline ?? []), ...(args['--'] ?? [])];
    if (words.length === 0 && args.app)
      throw new InputError(
        'There is no program to record. Put its command after --, as in: -- python3 player.py clip.webm',
      );
    if (words.length === 0)
      throw new InputError(
        'There is no pipeline to record. Put one after --, as in: -- videotestsrc num-buffers=3 ! fakesink name=sink',
      );
    const test = recordedTest(words, args.app ?? false, args.pad, last(args.checksum));
    return args.save === undefined
      ? print(test, executionOptions(args))
      : save(args.save, test, executionOptions(args));
  },
};
