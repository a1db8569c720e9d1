import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { wording } from '../support/project.js';
import {
  expectation,
  expectNoHarm,
  expectNothingLeft,
  faultProject,
  faultyPlugin,
  throughFaulty,
} from './helpers.js';

const env = faultyPlugin();

test.each([
  ['segfault', 'error', /SIGSEGV/],
  ['segfault-on-stop', 'error', /SIGSEGV/],
  ['abort', 'error', /SIGABRT/],
  ['abort-at-exit', 'error', /SIGABRT/],
  ['exit', 'error', /exit/i],
  ['error', 'failed', /Internal data stream error/],
  ['critical', 'failed', /the faulty element complains/],
])('an element with the fault %s ends a regeneration as %s', async (fault, outcome, message) => {
  const project = faultProject(throughFaulty(`fault=${fault}`), { env });
  const { code, test } = await project.run(['-u', '.']);
  expect([code, test.outcome]).toEqual([18, outcome]);
  expect(wording(test)).toMatch(message);
  await expectNoHarm(project);
});

test.each([
  ['a deadlock in the stream', throughFaulty('fault=deadlock')],
  ['a deadlock while the pipeline is built', throughFaulty('fault=deadlock-on-creation')],
  ['a deadlock while the pipeline stops', throughFaulty('fault=deadlock-on-stop')],
  ['a source that never ends', 'videotestsrc is-live=true ! fakesink name=sink'],
  ['a source that never ends and never pauses', 'fakesrc ! fakesink name=sink'],
])('%s times out', async (_, pipeline) => {
  const project = faultProject(pipeline, { env });
  const { code, test } = await project.run(['-u', '--timeout', '2', '.']);
  expect([code, test.outcome]).toEqual([18, 'timeout']);
  expect(wording(test)).toContain('--timeout');
  await expectNoHarm(project);
});

test('a crash after a matching log is no pass', async () => {
  const project = faultProject(throughFaulty('fault=none'), { env });
  await project.run(['-u', '.']);
  expect((await project.run()).test.outcome).toBe('passed');
  project.write('a.validatetest', project.read('a.validatetest').replace('none', 'segfault-on-stop'));
  expect((await project.run()).test.outcome).toBe('error');
});

test('a crash records no first expectation, and takes no other test down', async () => {
  const project = faultProject(throughFaulty('fault=segfault'), { env });
  rmSync(project.path(expectation));
  project.write('b/b.validatetest', project.read('a.validatetest').replace('segfault', 'none'));
  const { code, tests } = await project.run();
  expect([code, ...tests.map(({ outcome }) => outcome)]).toEqual([18, 'error', 'skipped']);
  expect(project.list().filter((file) => file.endsWith('-expected'))).toEqual([`b/${expectation}`]);
  await expectNothingLeft(project);
});
