import { describe, expect, test } from 'vitest';
import { buffers, endless, expectFailure, paused, play, playWell } from '../scenario/play.js';
import { frames } from '../support/project.js';

const failing = `${frames()} ! identity name=bad error-after=2 ! fakesink name=sink`;
const expecting = (...entries) =>
  `expected-issues={${entries.map((fields) => `[expected-issue, ${fields}]`).join(', ')}}`;
const config = (text) => ({ GST_VALIDATE_CONFIG: text });

test('an error on the bus fails the test, and records nothing', async () => {
  const { project } = await expectFailure(
    { pipeline: failing, flows: [buffers] },
    /Failed after iterations/,
    'runtime::error-on-bus',
  );
  expect(project.list().filter((file) => file.endsWith('-expected'))).toEqual([]);
});

test('not-negotiated names the pad, the caps and the field', async () => {
  const pipeline = `${frames()} ! identity ! capsfilter name=narrow ! fakesink`;
  const { said } = await expectFailure(
    { ...paused, pipeline, actions: ['set-properties, narrow::caps="video/x-raw,width=99"', 'pause'] },
    /pad 'narrow:sink'.*width=\(int\)64/,
    'runtime::not-negotiated',
  );
  expect(said).toContain(
    "Field 'width': the pad takes (int)99, which can't intersect with filter value (int)64",
  );
});

describe('expected issues', () => {
  const error = 'issue-id=runtime::error-on-bus';

  test('one that happens passes, if its details and origin fit', async () => {
    await playWell({ pipeline: failing, meta: expecting(error) });
    const { criticals, test: result } = await play({
      pipeline: failing,
      meta: expecting(`${error}, details="after iter.*", detected-on="^bad$"`),
    });
    expect(result.issues.filter(({ expected }) => expected).map(({ detectedOn }) => detectedOn)).toEqual([
      'bad',
    ]);
    expect(criticals).toHaveLength(result.issues.length - 1);
    await expectFailure(
      { pipeline: failing, meta: expecting(`${error}, details="something else"`) },
      /did not happen/,
      'runtime::error-on-bus',
    );
  });

  test.for([
    ['level', `${error}, level=critical`, `${error}, level=warning`],
    ['summary', 'summary="We got an ERROR message on the bus"', 'summary="Something else"'],
  ])('one with another %s excuses nothing', async ([, fitting, other]) => {
    await playWell({ pipeline: failing, meta: expecting(fitting) });
    await expectFailure(
      { pipeline: failing, meta: expecting(other) },
      /did not happen/,
      'runtime::error-on-bus',
    );
  });

  test('one that does not happen fails, unless it comes only sometimes', async () => {
    const { test: result, said } = await play({ meta: expecting(error) });
    expect([result.outcome, said]).toEqual([
      'failed',
      expect.stringContaining('runtime::error-on-bus did not happen'),
    ]);
    await playWell({ meta: expecting(`${error}, sometimes=true`) });
  });

  test('each failure of an action needs its own entry', async () => {
    const twice = (...entries) => ({
      ...paused,
      meta: `${paused.meta}, ${expecting(...entries)}`,
      actions: ['pause', 'check-position, expected-position=9.0, repeat=2', 'stop'],
    });
    const entry = 'issue-id=scenario::execution-error';
    await expectFailure(twice(entry), /position/);
    await playWell(twice(entry, entry));
  });

  test('an id that is not detected gets a note, and a misspelled one an error', async () => {
    expect((await playWell({ meta: expecting('issue-id=runtime::allocation-failure') })).said).toContain(
      'does not detect runtime::allocation-failure',
    );
    expect((await play({ meta: expecting('issue-id=runtime::eror-on-bus') })).said).toContain(
      'Did you mean "runtime::error-on-bus"',
    );
  });

  test('one that only gst-validate may find gets a warning, where another fails', async () => {
    const { test: lenient } = await playWell({ meta: expecting('issue-id=event::segment-mismatch') });
    expect(lenient.messages).toMatchObject([
      { level: 'warning', text: expect.stringContaining('was not found') },
    ]);
    expect((await play({ meta: expecting('issue-id=buffer::after-eos') })).code).toBe(18);
  });

  test('a mismatch can be expected', async () => {
    const parts = { flows: [buffers], meta: expecting('issue-id=validateflow::mismatch') };
    const files = { 'a/flow-expectations/log-sink-sink-expected': 'event eos: (no structure)\n' };
    expect((await playWell({ ...parts, files })).test.outcome).toBe('passed');
  });

  test('allow-errors lets the scenario go on after an error', async () => {
    const parts = (meta) => ({
      pipeline: `${frames()} ! identity error-after=2 ! fakesink name=sink async=false`,
      flows: [buffers],
      meta: `${meta}${expecting(error)}`,
      actions: ['wait, message-type=error', 'wait, duration=0.01', 'checkpoint', 'stop'],
    });
    expect((await playWell(parts('allow-errors=true, ignore-eos=true, '))).lines).toContain('CHECKPOINT');
  });
});

describe('configs', () => {
  test('change-issue-severity decides what fails, for the elements that it names', async () => {
    const subtitles = {
      pipeline: 'filesrc location=$(test_dir)/a.srt ! subparse ! fakesink name=sink',
      flows: [buffers],
      files: { 'a.srt': '1\n00:00:01,000 --> 00:00:02,000\nHi\n\n' },
    };
    const raise = (factory) =>
      config(
        `change-issue-severity, issue-id=buffer::missing-discont, new-severity=critical, element-factory-name=${factory}`,
      );
    await expectFailure({ ...subtitles, env: raise('fakesink') }, /discont/, 'buffer::missing-discont');
    await playWell({ ...subtitles, env: raise('queue') });
    await playWell({
      pipeline: failing,
      env: { GST_VALIDATE_OVERRIDE: 'change-severity, issue-id=runtime::error-on-bus, new-severity=warning' },
    });
  });

  test('max-latency', async () => {
    const live = (limit) => ({
      pipeline: `${frames(3, 'is-live=true')} ! fakesink sync=true`,
      meta: `max-latency=${limit}`,
    });
    await expectFailure(live(1000), /latency is 0:00:00.1/, 'config::latency-too-high');
    await playWell(live(1000000000));
  });

  test('max-dropped', async () => {
    const late = (limit) => ({
      pipeline: `${frames(5)} ! identity sleep-time=150000 ! fakesink sync=true qos=true max-lateness=0`,
      env: config(`core, max-dropped=${limit}`),
    });
    await expectFailure(late(0), /buffers were dropped/, 'config::too-many-buffers-dropped');
    await playWell(late(100));
  });

  test('min-buffer-frequency', async () => {
    const needing = (least) => ({
      pipeline: `${frames(15)} ! fakesink sync=true`,
      env: config(`core, min-buffer-frequency=${least}, target-element-name=src`),
    });
    await expectFailure(needing(1000), /buffers a second/, 'config::buffer-frequency-too-low');
    await playWell(needing(0.001));
  });

  test('extrachecks counts the elements of a class', async () => {
    const counting = (count) => ({
      env: config(`extrachecks, num-instances=${count}, pipeline-name=pipeline0, element-klass=Source/Video`),
    });
    await playWell(counting(1));
    await expectFailure(counting(2), /1 elements/, 'extrachecks::wrong-number-of-instances');
  });

  test('a core config runs an action, and minds no missing target', async () => {
    const set = (factory) =>
      `core, action=set-property, target-element-factory-name=${factory}, property-name=num-buffers, property-value=2`;
    const { times } = await playWell({
      pipeline: `${endless()} ! fakesink name=sink`,
      flows: [buffers],
      env: config(`${set('videotestsrc')}; ${set('audiotestsrc')}`),
    });
    expect(times).toEqual([0, 0.1]);
  });

  test('base-time and start-time set the running time', async () => {
    const pipeline = 'fakesrc num-buffers=1 is-live=true format=time do-timestamp=true ! fakesink name=sink';
    const { lines } = await playWell({
      pipeline,
      flows: [buffers],
      meta: 'use-system-clock=true, base-time=0, start-time=-1',
    });
    const [, hours, minutes, seconds] = /pts=(\d+):(\d+):([\d.]+)/.exec(lines.join()).map(Number);
    // With a base time of 0, the running time is that of the monotonic clock, which began before this process.
    expect(hours * 3600 + minutes * 60 + seconds).toBeGreaterThan(
      Number(process.hrtime.bigint()) / 1e9 - process.uptime(),
    );
  });

  test('pipeline-name must fit, or no action would run', async () => {
    await playWell({ meta: 'pipeline-name="pipe*"' });
    expect((await play({ meta: 'pipeline-name=other' })).said).toContain('for a pipeline named other');
  });

  test.for([
    ['core, max-droped=1', /Did you mean "max-dropped"/],
    ['validatefoo, output-dir=x', /does not support the config "validatefoo"/],
    ['validatessim, output-dir=x', /validatessim names no element/],
    ['validatessim, element-name=a', /would neither save nor check a frame/],
    ['validatessim, element-name=a, output-dir=x, reference-images-dir=x', /compared with itself/],
  ])('%s is refused', async ([text, words]) => {
    const { said, test: result } = await play({ env: config(text) });
    expect([result.outcome, said]).toEqual(['error', expect.stringMatching(words)]);
  });
});

test('a core config overrides the limits of meta', async () => {
  const live = {
    pipeline: `${frames(3, 'is-live=true')} ! fakesink sync=true`,
    meta: 'max-latency=1000000000',
  };
  await expectFailure(
    { ...live, env: config('core, max-latency=1000') },
    /latency/,
    'config::latency-too-high',
  );
});

test("details may match gst-validate's words around an error", async () => {
  const entry = (words) => `issue-id=runtime::error-on-bus, details="Got error: ${words}.* -- Debug message"`;
  await playWell({ pipeline: failing, meta: expecting(entry('Failed after'), entry('Internal data')) });
});

describe('a test that expects a mismatch', () => {
  const parts = { flows: [buffers], meta: expecting('issue-id=validateflow::mismatch') };
  const [file, line] = ['a/flow-expectations/log-sink-sink-expected', 'event eos: (no structure)\n'];

  test('keeps its expectation under -u, and from accept', async () => {
    const { project } = await playWell({ ...parts, files: { [file]: line }, args: ['-u'] });
    await project.cli(['accept']);
    expect(project.read(file)).toBe(line);
  });

  test('fails without one, and records none', async () => {
    const { project, code } = await play(parts);
    expect(code).toBe(18);
    expect(project.list()).not.toContain(file);
  });
});
