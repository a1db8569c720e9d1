import { existsSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { CommandModule } from 'yargs';
import { describeFlow } from '../src/expectations/describe-flow.js';
import { explainFiles } from '../src/expectations/explain-files.js';
import { withFindings } from '../src/expectations/media/compare-media.js';
import { refusalOf } from '../src/expectations/review/accept.js';
import { removePending, type PendingLog } from '../src/expectations/review/pending.js';
import { terminalLine, wantsColour } from '../src/reporters/output.js';
import { logsDirArgument } from '../src/reporters/summary.js';
import { displayPath, shellWord } from '../src/support/display-path.js';
import { InputError } from '../src/support/input-error.js';
import { exitCodes } from './exit-codes.js';
import {
  acceptAndReport,
  nothingPending,
  pendingArguments,
  reportRefusal,
  selectPending,
  type PendingArguments,
} from './pending-logs.js';

const choices = ['accept', 'reject', 'skip', 'quit'] as const;
type Choice = (typeof choices)[number];

/** Undefined once input has ended. */
async function ask(answers: AsyncIterator<string>): Promise<Choice | undefined> {
  for (;;) {
    process.stdout.write('[a]ccept, [r]eject, [s]kip or [q]uit? ');
    const line = await answers.next();
    if (line.done) return undefined;
    const answer = line.value.trim().toLowerCase();
    const choice = choices.find((name) => answer === name || answer === name[0]);
    if (choice) return choice;
  }
}

/** Prints the mismatch, or why it cannot be accepted. */
async function show(log: PendingLog): Promise<boolean> {
  const { pad, actualFile, baseFile, mediaFindings } = log;
  const expectationFile =
    baseFile === undefined || existsSync(log.expectationFile) ? log.expectationFile : baseFile;
  let refusal = await refusalOf(log);
  try {
    if (refusal === undefined) {
      const ofLogs = explainFiles({ file: expectationFile }, { file: actualFile }, log.comparison);
      const explanation = mediaFindings ? withFindings(ofLogs, mediaFindings) : ofLogs;
      const flow = { pad, status: 'mismatched', expectationFile, actualFile, explanation } as const;
      console.log(describeFlow(flow, { colour: wantsColour(process.stdout) }));
      return true;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refusal = error.message;
  }
  reportRefusal(`Refused ${displayPath(expectationFile)}: ${refusal}`);
  return false;
}

async function review(options: PendingArguments, answers: AsyncIterator<string> | undefined): Promise<void> {
  const logs = selectPending(options);
  if (logs.length === 0) return console.log(nothingPending);
  let [accepted, rejected] = [0, 0];
  for (const [index, log] of logs.entries()) {
    const test = log.testFile === undefined ? log.pad : displayPath(path.resolve(log.cwd, log.testFile));
    console.log(terminalLine(`[${index + 1}/${logs.length}] ${test}`));
    if (await show(log)) {
      const target = `${logsDirArgument(options['logs-dir'])} ${shellWord(displayPath(log.expectationFile))}`;
      console.log(`\nTo accept from a script: ${terminalLine(`validateflow accept${target}`)}`);
      console.log(`To reject from a script: ${terminalLine(`validateflow accept --reject${target}`)}`);
      const choice = answers ? await ask(answers) : 'skip';
      if (choice === undefined || choice === 'quit') break;
      if (choice === 'accept' && (await acceptAndReport(log))) accepted++;
      if (choice === 'reject') {
        removePending(log.entryFile);
        rejected++;
      }
    }
    console.log();
  }
  console.log(
    `${accepted} accepted, ${rejected} rejected, ${logs.length - accepted - rejected} still waiting.`,
  );
  if (answers) return;
  console.log(
    'Nothing was asked, because the input is not a terminal. Use "validateflow accept" in a script.',
  );
  process.exitCode = exitCodes.failure;
}

export const reviewCommand: CommandModule<object, PendingArguments> = {
  command: 'review [paths..]',
  describe: 'Show each mismatch of the last run, and ask whether to accept it',
  builder: pendingArguments,
  async handler(options) {
    // The terminal keeps its own line editing and Ctrl-C, so there is no mode to restore.
    const input = process.stdin.isTTY
      ? createInterface({ input: process.stdin, terminal: false })
      : undefined;
    try {
      await review(options, input?.[Symbol.asyncIterator]());
    } finally {
      input?.close();
    }
  },
};
