// Where the report of a run goes.
import { renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Options } from 'yargs';
import { createFolder } from '../src/support/create-folder.js';
import { discard, temporaryFile } from '../src/expectations/temporary-files.js';
import { createReporter, reporterNames, type ReporterName } from '../src/reporters/create-reporter.js';
import type { SuiteListener } from '../src/run/outcome.js';
import { fileError } from '../src/support/file-error.js';
import { last } from './run-options.js';

export const reportOptions = {
  reporter: {
    choices: reporterNames,
    default: 'terminal',
    requiresArg: true,
    describe: 'The form of the report',
  },
  output: {
    type: 'string',
    requiresArg: true,
    coerce: last<string>,
    describe: 'The file that the report goes to',
  },
} as const satisfies Record<string, Options>;

function save(file: string, text: string): void {
  const temporary = temporaryFile(path.dirname(file));
  try {
    // A device or a pipe is written to, not replaced.
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(file, text);
    writeFileSync(temporary, text);
    renameSync(temporary, file);
  } catch (error) {
    discard(temporary);
    throw fileError('write the report', file, error);
  }
}

/** When the report goes to a file, the terminal report is printed to standard output as well. */
export function reportTarget(name: ReporterName, file: string | undefined): SuiteListener {
  if (file === undefined) return createReporter(name, process.stdout);
  createFolder(path.dirname(file));
  const parts: string[] = [];
  const both = [
    createReporter('terminal', process.stdout),
    createReporter(name, { write: (text) => parts.push(text) }),
  ];
  return {
    suiteStarted: (count) => both.forEach((reporter) => reporter.suiteStarted?.(count)),
    testStarted: (test) => both.forEach((reporter) => reporter.testStarted?.(test)),
    testFinished: (result) => both.forEach((reporter) => reporter.testFinished?.(result)),
    suiteFinished(suite) {
      both.forEach((reporter) => reporter.suiteFinished?.(suite));
      save(file, parts.splice(0).join(''));
    },
  };
}
