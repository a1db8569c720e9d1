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

describe('ending', () => {
  const handoffs = `${frames(-1)} ! identity name=id ! fakesink name=sink sync=true`;

  test('playback_time is read as playback-time', async () => {
    const { times } = await playWell({
      pipeline: handoffs,
      flows: [buffers],
      actions: ['stop, playback_time=0.25'],
    });
    expect(times).toContain(0.2);
  });

  test('a stop inside a loop fails the test only if rounds are left', async () => {
    const loop = (rounds) => ({
      ...paused,
      actions: ['pause', `foreach, ${rounds}, actions={[checkpoint], [stop]}`],
    });
    await expectFailure(loop('n=[0, 2]'), /foreach/, 'scenario::not-ended');
    await expectFailure(loop('repeat=2'), /foreach/, 'scenario::not-ended');
    await playWell(loop('n=[0, 1]'));
  });

  test('a stop in the check of a background wait ends the test, and excuses no other action', async () => {
    const stopper = 'wait, non-blocking=true, target-element-name=id, signal-name=handoff, check=[stop]';
    await playWell({ pipeline: handoffs, actions: [stopper] });
    await expectFailure(
      { pipeline: handoffs, actions: [stopper, 'wait, message-type=eos'] },
      /message-type=eos/,
      'scenario::not-ended',
    );
  });

  test('a background wait for the clock that the end cuts short fails the test', async () => {
    const actions = [
      'pause',
      'wait, on-clock=true, non-blocking=true',
      'check-position, expected-position=0.0',
      'stop',
    ];
    await expectFailure({ ...paused, actions }, /on-clock/, 'scenario::not-ended');
  });

  test('the check of a background wait for EOS is seen through', async () => {
    const actions = [
      'wait, non-blocking=true, message-type=eos, check=[run-command, argv={node, -e, "process.exit(3)"}]',
    ];
    const { criticals } = await expectFailure({ pipeline: short, actions }, /exited with 3/);
    expect(criticals).toEqual(['scenario::execution-error']);
  });

  test('timeout ends an action that waits for no message', async () => {
    const actions = ['pause', 'run-command, argv={node, -e, "setInterval(Date, 1000)"}, timeout=0.1', 'stop'];
    const { criticals } = await expectFailure(
      { ...paused, actions },
      /run-command/,
      'scenario::action-timeout',
    );
    expect(criticals).toHaveLength(1);
  });

  test('max-execution-duration fails an action that took longer', async () => {
    const waiting = (most) => ({
      ...paused,
      actions: ['pause', `wait, duration=0.05, max-execution-duration=${most}`, 'stop'],
    });
    await expectFailure(waiting('0.01'), /max-execution-duration is 0:00:00.01/);
    await playWell(waiting('600.0'));
  });

  test('a pipeline that cannot start ends the test, also with allow-errors', async () => {
    const parts = { pipeline: 'filesrc location=missing ! fakesink', meta: 'allow-errors=true' };
    await expectFailure(parts, /not found/, 'runtime::error-on-bus');
  });
});

test('a wait for a message takes only those of its target', async () => {
  const waiting = (target) => ({
    pipeline: `${frames()} ! progressreport name=meter silent=true ! fakesink name=sink`,
    actions: [`wait, message-type=element, target-element-name=${target}`],
  });
  await playWell(waiting('meter'));
  await expectFailure(waiting('sink'), /wait/, 'scenario::not-ended');
});

test('a new expectation with no buffer in it gets a warning', async () => {
  const parts = (drop) => ({
    pipeline: `${frames()} ! identity drop-probability=${Number(drop)} ! fakesink name=sink async=false`,
    flows: ['pad=sink:sink, record-buffers=true'],
  });
  expect((await playWell(parts(true))).said).toContain('No buffer was logged at sink:sink');
  expect((await playWell(parts(false))).said).not.toContain('No buffer');
});

test('an error that an action waited for ends the test once no action is left', async () => {
  const parts = {
    pipeline: `${frames(-1)} ! identity error-after=3 ! fakesink async=false`,
    meta: 'handles-states=true, ignore-eos=true',
    actions: ['pause', 'play', 'wait, message-type=error, repeat=2', 'set-state, state=null'],
  };
  await expectFailure(parts, /Failed after/, 'runtime::error-on-bus');
});

test('a misspelled check stops the test, and other misspellings only warn, as gst-validate ignores them', async () => {
  expect(
    (await play({ ...paused, actions: ['play', 'crank-clock, expected-tim=1.0', 'stop'] })).test.outcome,
  ).toBe('error');
  const { said } = await playWell({ ...paused, actions: ['pause, duraton=1.0', 'stop'] });
  expect(said).toContain('Did you mean "duration"');
});
