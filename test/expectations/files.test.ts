import { spawnSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { actualFile, expectationFile, testLogsDir } from '../../src/expectations/locations.js';
import { Recording } from '../../src/flow/recording.js';
import { clearAbandonedFiles, temporaryFile } from '../../src/expectations/temporary-files.js';
import { createProject } from '../support/project.js';
import { checkProperty, refusal } from '../syntax/helpers.js';

test('no pad or test name places a file outside its folder', () => {
  const name = fc.string({ unit: fc.constantFrom('..', '/', '\\', '\0', ':', 'a', '.') });
  checkProperty(
    fc.property(name, (text) => {
      for (const file of [
        expectationFile('/in', text),
        actualFile('/in', text),
        testLogsDir('/in', text, 'id'),
      ]) {
        expect(path.dirname(file)).toBe('/in');
        expect(path.basename(file)).not.toMatch(/[\\\0:]|^\.+$/);
      }
    }),
  );
});

test('an expectation has the name that gst-validate gives it', () => {
  expect(expectationFile('/in', 'sink:sink')).toBe('/in/log-sink-sink-expected');
});

test('tests of one name have their own log folders', () => {
  expect(testLogsDir('/in', 'a', 'x/a')).not.toBe(testLogsDir('/in', 'a', 'y/a'));
});

test('only the temporary files of ended processes are cleared', () => {
  const [abandoned, inUse] = [spawnSync('true').pid, process.pid].map((pid) => temporaryFile('.', pid));
  const project = createProject({ [abandoned]: '', [inUse]: '', 'notes.tmp': '' });
  clearAbandonedFiles(project.dir);
  expect(project.list()).toEqual([inUse, 'notes.tmp']);
});

test('a log stops growing at its limit, and says so', () => {
  const project = createProject();
  const recording = new Recording(project.path('new/log'), 'a:b', 4);
  recording.write(Buffer.from('1234'));
  expect(recording.failure).toBeUndefined();
  recording.write(Buffer.from('5'));
  recording.close();
  expect(recording.failure.reason).toContain('The log of a:b grew past the limit of 4 bytes');
  expect(project.read('new/log')).toBe('1234');
});

test('a log that cannot be created is refused with the cause', () => {
  const project = createProject({ file: '' });
  expect(refusal(() => new Recording(project.path('file/log'), 'a:b')).reason).toContain(
    'a file stands where a folder',
  );
});
