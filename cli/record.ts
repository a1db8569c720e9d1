import { createReadStream, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { CommandModule, InferredOptionTypes, Options } from 'yargs';
import { resolveLogsDir } from '../src/expectations/locations.js';
import { checksumKinds } from '../src/flow/options.js';
import { describeResult } from '../src/reporters/describe-result.js';
import { terminalLine, wantsColour } from '../src/reporters/output.js';
import { collectLogs } from '../src/run/collect-logs.js';
import type { ExecutionOptions } from '../src/run/execute.js';
import { testExtension } from '../src/run/find-tests.js';
import { isSuccess, type TestResult } from '../src/run/outcome.js';
import { joinPipeline } from '../src/kinds/pipeline/pipeline-kind.js';
import { runSource } from '../src/run/run-test.js';
import { createFolder } from '../src/support/create-folder.js';
import { displayPath, shellWord } from '../src/support/display-path.js';
import { fileError } from '../src/support/file-error.js';
import { InputError } from '../src/support/input-error.js';
import { quote } from '../src/syntax/write-structure.js';
import { exitCodes } from './exit-codes.js';
import { executionOptions, last, runOptions } from './run-options.js';

const options = {
  pad: {
    type: 'string',
    array: true,
    demandOption: true,
    requiresArg: true,
    describe: 'The pad to record, as element:pad. Repeat it, or use *, for several',
  },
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

function flowConfig(pad: string, checksum: string): string {
  const content = checksum === 'none' ? '' : `, buffers-checksum=${checksum}`;
  return `validateflow, pad=${/^[\w:-]+$/.test(pad) ? pad : quote(pad)}, record-buffers=true${content}`;
}

/** True if the run went well. */
function tell(result: TestResult): boolean {
  const details = describeResult(result, { colour: wantsColour(process.stderr) });
  if (details) console.error(details);
  if (!isSuccess(result.outcome)) process.exitCode = exitCodes.failure;
  return isSuccess(result.outcome);
}

async function print(words: string[], configs: string[], execution: ExecutionOptions): Promise<void> {
  const parent = resolveLogsDir(execution.logsDir);
  createFolder(parent);
  const logsDir = mkdtempSync(path.join(parent, 'record-'));
  try {
    const { result, logs } = await collectLogs(
      { args: words, configs: configs.join('; ') },
      { ...execution, logsDir },
    );
    for (const { pad, file } of tell(result) ? logs : []) {
      if (logs.length > 1) console.log(terminalLine(`==> ${pad} <==`));
      // An error of standard output is reported where all output's is.
      await pipeline(createReadStream(file), process.stdout, { end: false }).catch(() => {});
    }
  } finally {
    rmSync(logsDir, { recursive: true, force: true });
  }
}

async function save(
  name: string,
  words: string[],
  configs: string[],
  execution: ExecutionOptions,
): Promise<void> {
  const file = name.endsWith(testExtension) ? name : name + testExtension;
  const expectations = path.join(file.slice(0, -testExtension.length), 'flow-expectations');
  const taken = [file, expectations].find((candidate) => existsSync(candidate));
  if (taken)
    throw new InputError(
      `${taken} exists already. Choose another name, or rewrite that test's expectations with: validateflow run -u ${shellWord(file)}`,
    );
  const lines = configs.map((config) => `    ${quote(config.replace('validateflow', '$(validateflow)'))},\n`);
  createFolder(path.dirname(file));
  try {
    writeFileSync(
      file,
      `meta,\n  args = {\n    ${quote(joinPipeline(words))},\n  },\n  configs = {\n${lines.join('')}  }\n`,
      { flag: 'wx' },
    );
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
  describe: 'Print the log of a pipeline, or save it as a new test',
  builder: (yargs) =>
    yargs
      .positional('pipeline', {
        type: 'string',
        array: true,
        describe: "The pipeline, in gst-launch's syntax, after --",
      })
      .options(options)
      .example(
        '$0 record --pad sink:sink --checksum sha1 -- videotestsrc num-buffers=3 ! fakesink name=sink',
        '',
      ),
  handler(args) {
    const words = [...(args.pipeline ?? []), ...(args['--'] ?? [])];
    if (words.length === 0)
      throw new InputError(
        'There is no pipeline to record. Put one after --, as in: -- videotestsrc num-buffers=3 ! fakesink name=sink',
      );
    const configs = args.pad.map((pad) => flowConfig(pad, last(args.checksum)));
    return args.save === undefined
      ? print(words, configs, executionOptions(args))
      : save(args.save, words, configs, executionOptions(args));
  },
};
