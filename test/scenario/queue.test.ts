import { describe, expect, test } from 'vitest';
import { frames } from '../support/project.js';
import { buffers, contents, expectFailure, paused, play, playWell } from './play.js';

const short = `${frames()} ! fakesink name=sink sync=true`;
const labels = async (...actions) =>
  (await playWell({ ...paused, flows: [buffers], actions: ['pause', ...actions, 'stop'] })).matching(
    /^CHECKPOINT(.*)/,
  );

describe('loops and variables', () => {
  test('checkpoint writes its text, or none', async () => {
    expect(await labels('checkpoint, text="a b"', 'checkpoint')).toEqual([': a b', '']);
  });

  test('foreach takes a range with a step, a list, and repeat', async () => {
    const each = (loop, text) => `foreach, ${loop}, actions={[checkpoint, text="n${text}"]}`;
    const found = await labels(
      each('n=[0, 5, 2]', '$(n)'),
      each('n=<x, y>', '$(n)'),
      each('repeat=2', '$(repeat)'),
    );
    expect(found.join('')).toBe(': n0: n2: n4: nx: ny: n0: n1');
  });

  test('set-vars defines variables, with the position of that moment', async () => {
    const found = await labels(
      'seek, start=2.0, flags=flush',
      'set-vars, next="expr($(position) + 1)"',
      'checkpoint, text="at $(next)", repeat="1 + 1"',
    );
    expect(found).toEqual([': at 3', ': at 3']);
  });

  test('a loop over nothing fails, since it would check nothing', async () => {
    await expectFailure({ ...paused, actions: ['foreach, n=<>, actions={[pause]}', 'stop'] }, /no values/);
  });

  test('optional-action-type leaves out an action that nothing defines', async () => {
    expect(await labels('levitate, optional-action-type=true', 'checkpoint')).toEqual(['']);
  });
});

describe('triggers', () => {
  test('playback-time waits for the position', async () => {
    const { times } = await playWell({
      pipeline: paused.pipeline,
      flows: [buffers],
      actions: ['stop, playback-time=0.35'],
    });
    expect(times.slice(0, 4)).toEqual([0, 0.1, 0.2, 0.3]);
  });

  test('on-message waits for the message', async () => {
    const { lines } = await playWell({
      pipeline: short,
      meta: 'ignore-eos=true',
      flows: [buffers],
      actions: ['checkpoint, on-message=eos', 'stop'],
    });
    expect(lines.slice(-2)).toEqual(['event eos: (no structure)', 'CHECKPOINT']);
  });

  test.for(['', 'ignore-eos=true'])('a stop past the end of the stream ends the test (%s)', async (meta) => {
    expect(
      (await playWell({ pipeline: short, meta, flows: [buffers], actions: ['stop, playback-time=3600.0'] }))
        .times,
    ).toHaveLength(3);
  });

  test('an action that is never reached fails the test, unless it is optional', async () => {
    const { test: result } = await expectFailure(
      { pipeline: short, actions: ['checkpoint, playback-time=60.0'] },
      /line 3: checkpoint/,
      'scenario::not-ended',
    );
    expect(result.issues[0].location.line).toBe(3);
    await playWell({ pipeline: short, actions: ['checkpoint, playback-time=60.0, optional=true'] });
  });

  test('an action after stop fails the test', async () => {
    await expectFailure(
      { ...paused, actions: ['pause', 'stop', 'check-position, expected-position=9.0'] },
      /check-position/,
      'scenario::not-ended',
    );
  });

  test('with ignore-eos, an action past the end runs at EOS, with a warning', async () => {
    const { said, lines } = await playWell({
      pipeline: short,
      meta: 'ignore-eos=true',
      flows: [buffers],
      actions: ['checkpoint, playback-time=60.0'],
    });
    expect(said).toContain('scenario::action-ended-early');
    expect(lines.at(-1)).toBe('CHECKPOINT');
  });

  test('timeout limits one action', async () => {
    await expectFailure(
      { ...paused, actions: ['wait, message-type=eos, timeout=0.01', 'stop'] },
      /timeout of 0:00:00.01/,
      'scenario::action-timeout',
    );
  });
});

describe('wait', () => {
  const waiting = (wait, pipeline = short) => ({
    pipeline,
    meta: 'ignore-eos=true',
    flows: [buffers],
    actions: [wait, 'checkpoint', 'stop'],
  });
  const buffersBefore = ({ lines }) =>
    lines.slice(0, lines.indexOf('CHECKPOINT')).filter((line) => line.startsWith('buffer')).length;

  test('for a duration, which the multiplier scales', async () => {
    const parts = { pipeline: short, actions: ['wait, duration=3600.0', 'stop'] };
    await expectFailure(parts, /wait, duration/, 'scenario::not-ended');
    await playWell({
      ...parts,
      pipeline: paused.pipeline,
      env: { GST_VALIDATE_SCENARIO_WAIT_MULTIPLIER: '0' },
    });
  });

  test('for a message', async () => {
    expect(buffersBefore(await playWell(waiting('wait, message-type=eos')))).toBe(3);
  });

  test('for a message with certain values', async () => {
    const pipeline =
      'audiotestsrc num-buffers=5 samplesperbuffer=800 ! audio/x-raw,rate=8000 ! level interval=100000000 ! fakesink name=sink sync=true';
    const wait = (time) => `wait, message-type=element, expected-values=[values, timestamp=(guint64)${time}]`;
    expect(buffersBefore(await playWell(waiting(wait(300000000), pipeline)))).toBeGreaterThanOrEqual(3);
    await expectFailure({ pipeline, actions: [wait(1), 'stop'] }, /wait/, 'scenario::not-ended');
  });

  test('for a signal, with a check that runs while the emitter is held', async () => {
    const pipeline = `${frames()} ! identity name=gate ! fakesink name=sink`;
    const actions = [
      'wait, signal-name=handoff, target-element-name=gate, non-blocking=true, check=[set-properties, src::pattern=red]',
      'play',
    ];
    const { matching } = await playWell({
      pipeline: pipeline.replace('name=src', 'name=src pattern=blue'),
      meta: paused.meta,
      flows: [contents],
      actions,
    });
    expect(matching(/content-id=(\d)/)).toEqual(['0', '1', '1']);
  });

  test('for a signal that blocks the next action', async () => {
    const pipeline = `${frames(-1)} ! fakesink name=sink sync=true signal-handoffs=true`;
    expect(
      buffersBefore(
        await playWell(waiting('wait, signal-name=handoff, target-element-name=sink, repeat=3', pipeline)),
      ),
    ).toBeGreaterThanOrEqual(3);
  });

  test.for(['property-name=pattern, target-element-name=src', 'deep-property-path="videotestsrc::pattern"'])(
    'for a value: %s',
    async (property) => {
      const wait = `wait, ${property}, property-value=red, non-blocking=true, check=[checkpoint, text=seen]`;
      expect(
        await labels(
          wait,
          'set-properties, src::pattern=blue',
          'checkpoint, text=blue',
          'set-properties, src::pattern=red',
        ),
      ).toEqual([': blue', ': seen']);
      expect(await labels(`wait, ${property}, property-value=smpte`, 'checkpoint')).toEqual(['']);
    },
  );

  test('one in the background must be over when the test stops', async () => {
    await expectFailure(
      { ...paused, actions: ['wait, message-type=eos, non-blocking=true', 'pause', 'stop'] },
      /wait/,
      'scenario::not-ended',
    );
  });

  test('one that can never end times out, naming the action and its line', async () => {
    const {
      test: result,
      said,
      code,
    } = await play({
      ...paused,
      flows: [buffers],
      args: ['--timeout', '8'],
      actions: ['pause', 'wait, message-type=eos'],
    });
    expect([result.outcome, code]).toEqual(['timeout', 18]);
    expect(said).toContain('It was running wait, message-type=eos');
    expect(said).toContain('Last line at sink:sink: buffer: pts=0:00:00.000000000');
    expect(result.messages[0].location.line).toBe(8);
  });
});
