// Makes the paths in a report from another machine point to this checkout, and to the logs as they were downloaded.
import path from 'node:path';
import { isExpectationFile } from '../../expectations/locations.js';
import type { Message, SuiteResult, TestResult } from '../../run/outcome.js';
import { isInside, movedPath } from '../../support/display-path.js';

export function relocate(report: SuiteResult, logsDir: string | undefined): SuiteResult {
  const { folders } = report;
  if (!folders) return report;
  const here = (file: string): string =>
    isInside(folders.working, file) ? movedPath(file, folders.working, process.cwd()) : file;
  const logHere = (file: string): string =>
    logsDir !== undefined && isInside(folders.logs, file)
      ? movedPath(file, folders.logs, logsDir)
      : here(file);
  const located = <Remark extends Pick<Message, 'location'>>(remark: Remark): Remark =>
    remark.location && path.isAbsolute(remark.location.file)
      ? { ...remark, location: { ...remark.location, file: here(remark.location.file) } }
      : remark;
  const tests = report.tests.map((test): TestResult => ({
    ...test,
    messages: test.messages.map(located),
    issues: test.issues.map(located),
    flows: test.flows.map((flow) => ({
      ...flow,
      expectationFile: here(flow.expectationFile),
      actualFile: flow.actualFile && logHere(flow.actualFile),
    })),
  }));
  return { ...report, tests, logsDirOption: logsDir ?? report.logsDirOption };
}

/** The HTML page embeds the files that a report names. One from outside must not get any other file into it. */
export function withLogsOnly(report: SuiteResult): SuiteResult {
  const tests = report.tests.map((test) => ({
    ...test,
    flows: test.flows.map((flow) =>
      isExpectationFile(flow.expectationFile) && flow.actualFile?.endsWith('-actual')
        ? flow
        : { ...flow, actualFile: undefined },
    ),
  }));
  return { ...report, tests };
}
