import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { frames, testFile } from '../support/project.js';
import { contents, endless, expectFailure, paused, play, playWell } from './play.js';

const whilePaused = (actions, pipeline = paused.pipeline) => ({
  ...paused,
  pipeline,
  actions: ['pause', ...actions, 'stop'],
});

describe('setting', () => {
  test('set-property with no trigger applies before the pipeline starts', async () => {
    const actions = [
      'set-property, target-element-factory-name=videotestsrc, property-name=num-buffers, property-value=2',
    ];
    expect(
      (await playWell({ pipeline: paused.pipeline, flows: [contents], actions })).matching(/(content)/),
    ).toHaveLength(2);
  });

  test('set-property with a trigger applies in its turn', async () => {
    const actions = [
      'pause',
      'set-property, playback-time=0.0, target-element-name=src, property-name=pattern, property-value=red',
      'play',
    ];
    const { matching } = await playWell({
      ...paused,
      pipeline: `${frames(3, 'pattern=blue')} ! fakesink name=sink`,
      flows: [contents],
      actions,
    });
    expect(matching(/content-id=(\d)/)).toEqual(['0', '1', '1']);
  });

  test('on-all-instances reaches every element that is added later', async () => {
    const set =
      'set-property, target-element-factory-name=videotestsrc, property-name=pattern, property-value=red';
    const check =
      'check-property, target-element-factory-name=videotestsrc, property-name=pattern, property-value=red';
    const pipeline = 'testsrcbin name=t stream-types=video+video ! fakesink t. ! fakesink';
    await playWell(whilePaused([`${set}, on-all-instances=true`, check], pipeline));
    await expectFailure(whilePaused([set, check], pipeline), /pattern is smpte/);
  });

  test('set-properties reaches pads and nested objects', async () => {
    const pipeline = `${endless()} ! compositor name=mix ! fakesink`;
    await playWell(
      whilePaused(
        [
          'set-properties, mix.sink_0::xpos=7, mix::sink_0::alpha=0.5',
          'check-properties, mix::sink_0::xpos=7, mix.sink_0::alpha=0.5',
        ],
        pipeline,
      ),
    );
  });

  test.for([
    ['src::patern=red', /no property "patern". Did you mean "pattern"/],
    ['src::pattern=tartan', /src::pattern cannot be tartan. Use one of: smpte, snow, .*, colors/],
    ['src::num-buffers=2.5', /cannot be 2.5/],
    ['srcc::pattern=red', /no element "srcc". Did you mean "src"/],
    ['sink::last-sample=1', /read-only/],
    ['src::motion=wavy, src::horizontal-speed=99999999999', /horizontal-speed cannot be/],
  ])('set-properties, %s fails with the cause', async ([field, words]) => {
    await expectFailure(whilePaused([`set-properties, ${field}`]), words);
  });

  test('a value that the element does not take fails, unless no-value-check is set', async () => {
    await expectFailure(
      whilePaused(['set-properties, src::name=other']),
      /src::name is src, not the expected other/,
    );
    await playWell(whilePaused(['set-properties, src::name=other, no-value-check=true']));
  });

  test.for([
    ['', '0.0', '1.0', '5.0'],
    ['binding-type=direct-absolute, ', '0.0', '2.0', '1.0'],
    ['binding-type=direct-absolute, interpolation-mode=none, ', '0.25', '2.0', '0.25'],
  ])('set-timed-value-properties follows a curve (%s)', async ([options, first, second, halfway]) => {
    const point = (time, value) =>
      `set-timed-value-properties, ${options}timestamp=${time}, v::volume=${value}`;
    const actions = [
      point('0.0', first),
      point('2.0', second),
      'seek, start=1.0, flags=flush',
      `check-properties, v::volume=${halfway}`,
    ];
    await playWell(
      whilePaused(actions, 'audiotestsrc ! audio/x-raw,rate=8000 ! volume name=v volume=3 ! fakesink'),
    );
  });
});

describe('checks', () => {
  test.for([
    [
      'check-property, target-element-klass=Source/Video, property-name=pattern, property-value=',
      'smpte',
      'red',
    ],
    ['check-properties, sink::sync=', 'true', 'false'],
    ['check-properties, src::horizontal-speed=', '0.0', '0.5'],
    [
      'check-current-pad-caps, target-element-name=sink, pad=sink, expected-caps=',
      '[video/x-raw, width=64]',
      '[video/x-raw, width=65]',
    ],
    [
      'check-current-pad-caps, target-element-name=sink, pad=sink, expected-caps="video/x-raw", comparison-mode=',
      'intersect',
      'equal',
    ],
  ])('%s%s holds, and %s does not', async ([check, right, wrong]) => {
    await playWell(whilePaused([check + right]));
    await expectFailure(whilePaused([check + wrong]), /expected/i);
  });

  test.for([
    ['horizontal-speed', '-2147483648', '2147483647'],
    ['foreground-color', '4294967295', '4294967294'],
    ['timestamp-offset', '9007199254740993', '9007199254740992'],
  ])('check-properties reads every bit of %s', async ([name, set, near]) => {
    const check = (value) =>
      whilePaused(
        [`check-properties, src::${name}="${value}"`],
        `${endless(`${name}=${set}`)} ! fakesink sync=false`,
      );
    await playWell(check(set));
    await expectFailure(check(near), `is ${set}, not the expected ${near}`);
  });

  test('check-last-sample compares the checksum', async () => {
    const check = (sum) =>
      whilePaused(
        [`check-last-sample, sinkpad-caps="text/x-raw", checksum=(string)${sum}`],
        'filesrc location=$(test_dir)/word ! text/x-raw ! fakesink fakesrc ! fakesink',
      );
    const sum = (text) => createHash('sha1').update(text).digest('hex');
    await playWell({ ...check(sum('hello')), files: { word: 'hello' } });
    await expectFailure({ ...check(sum('other')), files: { word: 'hello' } }, sum('hello'));
  });

  test('check-last-sample compares the frame of the time code', async () => {
    const check = (frame) =>
      whilePaused(
        ['seek, start=1.0, flags=flush', `check-last-sample, sink-name=sink, timecode-frame-number=${frame}`],
        `${endless()} ! timecodestamper ! fakesink name=sink`,
      );
    await playWell(check(10));
    await expectFailure(check(11), /is frame 10/);
  });
});

describe('as gst-validate does it', () => {
  const setting = (name, value, more = '') =>
    `set-property, target-element-name=src, property-name=${name}, property-value=${value}${more}`;
  const isBlue = 'check-properties, src::pattern=blue';

  test.each(['playback-time="0 + 0"', 'playback-time=0', 'on-message=state-changed'])(
    'set-property goes ahead of an action with %s',
    (trigger) =>
      playWell({
        ...paused,
        actions: ['set-state, state=ready', `${isBlue}, ${trigger}`, setting('pattern', 'blue'), 'stop'],
      }),
  );

  test('a set-vars before an early set-property counts once', async () => {
    const actions = [
      'set-vars, n="expr($(n) + 1)"',
      setting('num-buffers', '"$(n)"'),
      'check-properties, src::num-buffers="$(n)"',
    ];
    const text = testFile(whilePaused(actions));
    await playWell({ files: { 'a.validatetest': `set-globals, n=5\n${text}` } });
  });

  test('an optional set-property may find nothing to set, but not set a bad value', async () => {
    const timed = ', playback-time=0.0, optional=true';
    await playWell(whilePaused([setting('nothing', 1, ', optional=true'), setting('nothing', 1, timed)]));
    await expectFailure(whilePaused([setting('pattern', 'plaid', timed)]), /plaid/);
  });

  test('a config with no target sets the property on every element that has it', async () => {
    await playWell({
      ...whilePaused(
        [`${isBlue}, other::pattern=blue`],
        `${paused.pipeline} videotestsrc name=other ! fakesink`,
      ),
      env: { GST_VALIDATE_CONFIG: 'core, action=set-property, property-name=pattern, property-value=blue' },
    });
  });

  test('a check in a config must be reached', async () => {
    const env = {
      GST_VALIDATE_CONFIG: 'core, action=check-position, expected-position=9.0, playback-time=9.0',
    };
    await expectFailure({ env }, /check-position/, 'scenario::not-ended');
  });

  test('check-last-sample takes a list of checksums', async () => {
    const check = (...words) => ({
      ...whilePaused(
        [
          `check-last-sample, checksum=(string){${words.map((word) => createHash('sha1').update(word).digest('hex')).join(', ')}}`,
        ],
        'filesrc location=$(test_dir)/word ! fakesink',
      ),
      files: { word: 'hello' },
    });
    await playWell(check('other', 'hello'));
    await expectFailure(check('other', 'third'), / or /);
  });

  test.each([
    ['checksum=a, tolerance=0.1', /tolerance, which is only for expected-color/],
    ['something-else=1', /checks nothing/],
  ])('check-last-sample with only %s is refused', async (field, words) => {
    const { test: result, said } = await play(whilePaused([`check-last-sample, ${field}`]));
    expect(result.outcome).toBe('error');
    expect(said).toMatch(words);
  });

  test('check-current-pad-caps reads comparision-mode', async () => {
    const check =
      'check-current-pad-caps, target-element-name=sink, pad=sink, expected-caps=video/x-raw, comparision-mode=equal';
    await expectFailure(whilePaused([check]), /Expected exactly/);
  });
});
