// From the paths of a command line to its tests: test files, and those that suites make.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../support/input-error.js';
import { findFiles, testExtension } from './find-tests.js';
import { expandSuite, type Expansion } from './suites/expand-suite.js';
import { loadSuite } from './suites/load-suite.js';
import { isSuiteFile, splitTestName, suiteExtensions } from '../support/suite-names.js';
import type { SurveyOptions } from './suites/survey-media.js';

export interface Listing extends Expansion {
  /** A path named only some tests of a suite. */
  readonly isPartial: boolean;
}

const isWithin = (name: string, part: string): boolean => `${name}/`.startsWith(part.replace(/\/?$/, '/'));

/** A path may be `NAME.suite.ts#TEST`, for one test of a suite or all whose names continue with a slash. */
export async function listTests(paths: readonly string[], options: SurveyOptions): Promise<Listing> {
  const given = paths.map((name) =>
    existsSync(name) ? { file: name, test: undefined } : splitTestName(name),
  );
  const extensions = [testExtension, ...suiteExtensions];
  const whole = given.flatMap(({ file, test }) => (test === undefined ? file : []));
  const wholeFiles = new Set(findFiles(whole, extensions));
  const listing: Expansion[] = [];
  const files = findFiles(
    given.map(({ file }) => file),
    extensions,
  );
  for (const file of files) {
    if (!isSuiteFile(file)) {
      listing.push({ tests: [{ file }], messages: [] });
      continue;
    }
    const { tests, messages } = await expandSuite(await loadSuite(file, options.logsDir), options);
    const parts = given.flatMap((entry) => (path.resolve(entry.file) === file ? (entry.test ?? []) : []));
    const unknown = parts.find((part) => !tests.some(({ inSuite }) => isWithin(inSuite!.name, part)));
    if (unknown !== undefined)
      throw new InputError(
        `No test matched "${unknown}" in ${path.basename(file)}. "run --list" shows the names.`,
      );
    const chosen = tests.filter(({ inSuite }) => parts.some((part) => isWithin(inSuite!.name, part)));
    listing.push(wholeFiles.has(file) ? { tests, messages } : { tests: chosen, messages: [] });
  }
  return {
    tests: listing.flatMap(({ tests }) => tests),
    messages: listing.flatMap(({ messages }) => messages),
    isPartial: files.length > wholeFiles.size,
  };
}
