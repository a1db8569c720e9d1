import { expect, test } from 'vitest';
import { createProject, testFile, wording } from '../../support/project.js';
import { checksums, testClip, timelineTest } from './helpers.js';

/** Records the first test, and gives the findings of the second against that. */
async function findings(before, after) {
  const project = createProject({ 'a.validatetest': timelineTest({ flows: [checksums], ...before }) });
  expect((await project.run()).test.outcome).toBe('skipped');
  expect((await project.run()).test.outcome).toBe('passed');
  project.write('a.validatetest', timelineTest({ flows: [checksums], ...after }));
  const { test: result, code } = await project.run();
  expect([result.outcome, code], wording(result)).toEqual(['failed', 18]);
  return result.flows[0].explanation.findings.map(({ message }) => message);
}

test('a finding names the clips that play where it starts', async () => {
  const timeline = (colour) => ({
    args: `+test-clip red d=0.3 name=first +test-clip ${colour} d=0.3 name=second +test-clip green s=0 d=0.6 l=1 name=below`.split(
      ' ',
    ),
  });
  expect(await findings(timeline('blue'), timeline('white'))).toEqual([
    expect.stringMatching(/; at 0:00:00.300000000 the clips are "second" on layer 0, "below" on layer 1$/),
  ]);
});

test('those are the clips of that moment, although the scenario changes them later', async () => {
  const scenario = (first, second) => ({
    meta: ['handles-states=true'],
    actions: [
      testClip('first', `pattern=${first}`),
      'pause',
      'remove-clip, name=first',
      testClip('second', `pattern=${second}`),
      'commit',
      'remove-clip, name=second',
      testClip('uncommitted'),
      'stop',
    ],
  });
  expect((await findings(scenario('red', 'blue'), scenario('white', 'blue')))[0]).toMatch(
    /the clip is "first" on layer 0$/,
  );
  expect((await findings(scenario('red', 'blue'), scenario('red', 'white')))[0]).toMatch(
    /the clip is "second" on layer 0$/,
  );
});

test('check finds mistakes in the arguments and actions of a timeline, and its actions in other tests', async () => {
  const project = createProject({
    'command.validatetest': timelineTest({ args: ['+clipp', 'a.mkv'] }),
    'frame.validatetest': timelineTest({ actions: ['split-clip, clip-name=a, position=f1.5'] }),
    'nothing.validatetest': timelineTest({ actions: ['check-ges-properties, element-name=a'] }),
    'option.validatetest': timelineTest({ meta: ['ges-options={--disable-mixin}'] }),
    'plain.validatetest': testFile({ actions: ['commit'] }),
    'right.scenario': `meta, ges-options={--mute}\n${testClip('a', 'start=f3')}\nseek, start=f3, flags=flush\ncommit\n`,
    'tool.validatetest': 'meta, tool=ges-lunch',
  });
  const { stdout, code } = await project.cli(['check', '.']);
  expect(stdout.trim().split('\n')).toEqual(
    [
      /^command.*Did you mean "\+clip"/,
      /^frame.*f1/,
      /^nothing.*needs a field/,
      /^option.*Did you mean --disable-mixing/,
      /^plain.*only for tests of ges-launch/,
      /^tool.*Did you mean "ges-launch"/,
      /7 files checked: 6 errors, 0 warnings/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(code).toBe(18);
});

test('a custom action may have the name of one for timelines', async () => {
  const project = createProject({
    'own.js': "export default { name: 'commit', description: '', run() { throw new Error('mine'); } };",
    'plain.validatetest': testFile({ actions: ['commit'] }),
    'timeline.validatetest': timelineTest({
      actions: [testClip('a'), 'commit', 'stop'],
      meta: ['handles-states=true'],
    }),
  });
  const { tests } = await project.run(['--require', 'own.js', '.']);
  expect(tests.map(wording)).toEqual([expect.stringContaining('mine'), '']);
});
