// Tests that would check less than their authors meant.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { createProject, frames, testFile, wording } from '../support/project.js';

const expectation = 'a/flow-expectations/log-sink-sink-expected';
const projectWith = (parts, files) => createProject({ 'a.validatetest': testFile(parts), ...files });

describe('a config that checks nothing', () => {
  const cases = [
    ['logged-event-types={gap}', /at sink:sink but checkpoints/, false],
    ['caps-properties={ width, hieght }', /"hieght".*Did you mean "height"/, false],
    ['ignored-fields="caps={framrate}"', /"framrate".*Did you mean "framerate"/, false],
    ['logged-fields="segment={start, bsae}"', /"bsae".*Did you mean "base"/, true],
    ['ignored-fields="segmnet={base}"', /"segmnet".*Did you mean "segment"/, true],
    ['ignored-event-types={tags}', /"tags".*Did you mean "tag"/, true],
    ['logged-fields="buffer={dur}"', /no buffer is logged. Add record-buffers=true/, true],
  ];
  const files = () =>
    Object.fromEntries(
      cases.map(([option], index) => [
        `${index}.validatetest`,
        testFile({
          flows: [`pad=sink:sink, ${option}`],
          meta: 'handles-states=true',
          actions: ['checkpoint', 'play'],
        }),
      ]),
    );

  test('is refused while recording, and only warned of once its expectation is stored', async () => {
    const project = createProject(files());
    const refused = await project.run();
    expect(refused.code).toBe(18);
    expect(project.list().filter((name) => name.endsWith('-expected'))).toEqual([]);
    for (const [index, result] of refused.tests.entries()) {
      expect([result.outcome, wording(result)]).toEqual(['error', expect.stringMatching(cases[index][1])]);
      const log = project.read(result.flows[0].actualFile.slice(project.dir.length));
      project.write(`${index}/flow-expectations/log-sink-sink-expected`, log);
    }
    const stored = await project.run();
    expect(stored.tests.map((result) => [result.outcome, wording(result)])).toEqual(
      cases.map(([, text]) => ['passed', expect.stringMatching(text)]),
    );
  });

  test('is found by check, where no run is needed', async () => {
    const { code, stdout } = await createProject(files()).cli(['check', '.']);
    expect(code).toBe(18);
    expect(cases.map(([, text]) => text.test(stdout))).toEqual(cases.map(([, , isStatic]) => isStatic));
  });

  test('cannot be accepted either', async () => {
    const stale = 'event eos: (no structure)\n';
    const project = projectWith(
      { flows: ['pad=sink:sink, caps-properties={hieght}'] },
      { [expectation]: stale },
    );
    await project.run();
    const { code, stderr } = await project.cli(['accept']);
    expect([code, stderr, project.read(expectation)]).toEqual([18, expect.stringContaining('hieght'), stale]);
  });

  test('is not a filter that also lists the fields of other media', async () => {
    const { test: result } = await projectWith({
      flows: ['pad=sink:sink, caps-properties={width, channels}'],
    }).run();
    expect([result.outcome, wording(result)]).toEqual(['skipped', expect.stringContaining('"channels"')]);
  });
});

test('generate-expectations=true inside a test does not beat CI', async () => {
  const project = projectWith({ flows: ['generate-expectations=true', 'pad=sink:sink'] });
  expect((await project.run(['.'], { env: { CI: 'true' } })).test.flows[0].status).toBe('missing');
  expect(project.list()).toEqual(['a.validatetest']);
  await project.run();
  expect((await project.run()).test.flows[0].status).toBe('recorded');
});

test('a test that lost its flow names the expectation', async () => {
  const { test: result } = await projectWith({}, { [expectation]: 'event eos: (no structure)\n' }).run();
  expect(result).toMatchObject({
    outcome: 'passed',
    messages: [{ level: 'warning', text: expect.stringContaining(expectation) }],
  });
});

describe('a raised severity', () => {
  const raising = (id) => ({
    pipeline: 'audiotestsrc num-buffers=3 ! wavenc name=enc ! fakesink',
    meta: `configs={ [change-issue-severity, issue-id=${id}, new-severity=critical] }`,
  });

  test('runs its check, and no other, on pads that are not recorded', async () => {
    const { test: result } = await projectWith(raising('buffer::missing-discont')).run();
    expect(result.outcome).toBe('failed');
    expect(result.issues[0]).toMatchObject({
      detectedOn: 'enc:src',
      details: expect.stringMatching(/harmless.*new-severity=ignore/),
    });
    expect((await projectWith(raising('buffer::after-eos')).run()).test).toMatchObject({
      outcome: 'passed',
      issues: [],
    });
  });

  test('is an error for an issue that is not detected', async () => {
    const { test: result } = await projectWith(raising('runtime::allocation-failure')).run();
    expect([result.outcome, wording(result)]).toEqual(['error', expect.stringContaining('does not detect')]);
  });
});

test('two pads of one name are warned of while recording, with the option that picks one', async () => {
  const withPad = (pad) =>
    projectWith({
      pipeline: `${frames(2)} ! fakevideosink name=sink`,
      flows: [`pad=${pad}, record-buffers=true`],
    });
  const buffersOf = (project) =>
    project.read(project.list().find((name) => name.endsWith('-expected'))).match(/^buffer/gm);
  const both = withPad('sink:sink');
  const [, option] = /logged twice.*pad=(\S+)/.exec(wording((await both.run()).test));
  expect((await both.run()).test).toMatchObject({ outcome: 'passed', messages: [] });
  const one = withPad(option);
  expect((await one.run()).test).toMatchObject({ outcome: 'skipped', messages: [] });
  expect([buffersOf(both).length, buffersOf(one).length]).toEqual([4, 2]);
});

test('check takes - and _ alike in the fields that describe a test', async () => {
  const project = projectWith({ meta: 'needs-preroll=true, min_audio_track=1' });
  expect((await project.cli(['check', '.'])).stdout).toContain('0 errors, 0 warnings');
});

test.for([
  ['audiotestsrc num-buffers=4 ! audioconvert ! avenc_ac3 ! ac3parse', /replaces this pad's chain function/],
  ['filesrc location=a.wav ! wavparse', /this sink pad pulls/],
])('an expectation without the buffers of %s is explained', async ([start, cause]) => {
  const project = projectWith({
    pipeline: `${start} name=sink ! fakesink name=out`,
    flows: ['pad=sink:sink, record-buffers=true'],
    meta: 'handles-states=true',
    actions: ['checkpoint', 'play'],
  });
  execFileSync(
    'gst-launch-1.0',
    '-q audiotestsrc num-buffers=4 ! wavenc ! filesink location=a.wav'.split(' '),
    { cwd: project.dir },
  );
  await project.run();
  project.write(expectation, project.read(expectation).replace(/^buffer.*\n/gm, ''));
  expect((await project.run()).test.flows[0].explanation.findings).toMatchObject([
    { kind: 'newly-logged', message: expect.stringMatching(cause) },
  ]);
});
