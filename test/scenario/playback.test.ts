import { describe, expect, test } from 'vitest';
import { frames } from '../support/project.js';
import { buffers, endless, expectFailure, paused, play, playWell } from './play.js';

const three = { pipeline: `${frames()} ! fakesink name=sink`, meta: 'handles-states=true', flows: [buffers] };

describe('states', () => {
  test('pause prerolls one buffer, and stop ends the test there', async () => {
    expect((await playWell({ ...three, actions: ['pause', 'stop'] })).times).toEqual([0]);
  });

  test('play runs the stream to its end', async () => {
    expect((await playWell({ ...three, actions: ['play'] })).times).toEqual([0, 0.1, 0.2]);
  });

  test('pause with a duration plays again by itself', async () => {
    expect((await playWell({ ...three, actions: ['pause, duration=0.01'] })).times).toEqual([0, 0.1, 0.2]);
  });

  test('set-state starts the stream anew after NULL', async () => {
    const actions = ['set-state, state=paused', 'set-state, state=null', 'set-state, state=paused', 'stop'];
    expect((await playWell({ ...three, actions })).times).toEqual([0, 0]);
  });

  test('a state change that fails is critical', async () => {
    const pipeline = 'fakesrc ! fakesink state-error=ready-to-paused';
    await expectFailure(
      { ...paused, pipeline, actions: ['pause', 'stop'] },
      /PAUSED/,
      'state::change-failure',
    );
  });

  test('a scenario that leaves the pipeline paused is refused at once', async () => {
    const { test: result, said } = await play({ ...three, actions: ['pause'] });
    expect(result.outcome).toBe('error');
    expect(said).toContain('can never end. Add play or stop');
  });

  test('target-state chooses the state that the actions start in', async () => {
    expect((await playWell({ ...three, meta: 'target-state=paused', actions: ['stop'] })).times).toEqual([0]);
  });
});

describe('seek', () => {
  const seeking = (...actions) => ({ ...paused, flows: [buffers], actions: ['pause', ...actions] });

  test('plays from start to stop', async () => {
    const { times } = await playWell(seeking('seek, start=1.0, stop=1.25, flags=flush+accurate', 'play'));
    expect(times).toEqual([0, 1, 1.1, 1.2]);
  });

  test('plays backwards at a negative rate', async () => {
    const { times } = await playWell(seeking('seek, start=0.0, stop=0.2, rate=-1.0, flags=flush', 'play'));
    expect(times.slice(-2)).toEqual([0.1, 0]);
  });

  test('start_type=none and stop_type=none keep what the segment had', async () => {
    const actions = [
      'seek, start=1.0, stop=2.0, flags=flush',
      'seek, start=0.0, start_type=none, stop=9.0, stop_type=none, flags=flush',
      'stop',
    ];
    const { matching } = await playWell(seeking(...actions));
    expect(matching(/segment: .*(start=\S+ .*stop=\S+),/).at(-1)).toMatch(
      /^start=0:00:01.0.* stop=0:00:02.0/,
    );
  });

  test('one that nothing handles is critical', async () => {
    const pipeline = 'appsrc ! fakesink async=false';
    await expectFailure(
      { pipeline, actions: ['seek, start=1.0, flags=flush', 'stop'] },
      /seek/,
      'event::seek-not-handled',
    );
  });

  test('an accurate one that lands elsewhere is critical, unless such positions are ignored', async () => {
    const write =
      'run-command, argv={gst-launch-1.0, -q, audiotestsrc, "num-buffers=1", "!", wavenc, "!", filesink, "location=short.wav"}';
    const actions = [write, 'pause', 'seek, start=9.0, flags=flush+accurate', 'stop'];
    const parts = {
      ...paused,
      meta: `${paused.meta}, ignore-eos=true`,
      pipeline: 'filesrc location=short.wav ! wavparse ! fakesink',
      actions,
    };
    await expectFailure(parts, /landed at 0:00:00/, 'event::seek-result-position-wrong');
    await playWell({ ...parts, meta: `${parts.meta}, ignore-invalid-positions=true` });
  });

  test('check-position knows a right position from a wrong one', async () => {
    const checking = (position) =>
      seeking('seek, start=1.5, flags=flush', `check-position, expected-position=${position}`, 'stop');
    await playWell(checking('1.5'));
    await expectFailure(checking('1.6'), /got 0:00:01.500000000 instead of 0:00:01.600000000/);
  });
});

describe('events', () => {
  test('eos ends an endless stream', async () => {
    const { lines } = await playWell({ pipeline: paused.pipeline, flows: [buffers], actions: ['eos'] });
    expect(lines.at(-1)).toMatch(/^event eos/);
  });

  test.for([true, false])('flush sends both events, with reset-time=%s', async (resets) => {
    const actions = [`flush, target-element-name=sink, reset-time=${resets}`, 'stop'];
    const { lines } = await playWell({
      pipeline: 'appsrc ! identity name=sink ! fakesink async=false',
      flows: ['pad=sink:src, logged-event-types={flush-start, flush-stop}'],
      actions,
    });
    expect(lines).toEqual([
      'event flush-start: (no structure)',
      `event flush-stop: GstEventFlushStop, reset-time=(boolean)${resets};`,
    ]);
  });

  test('emit-signal passes its parameters', async () => {
    const pipeline = 'fakesrc num-buffers=1 ! multiudpsink name=out';
    const actions = [
      'emit-signal, target-element-name=out, signal-name=add, params=<"127.0.0.1", 5004>',
      'check-properties, out::clients="127.0.0.1:5004"',
      'stop',
    ];
    await playWell({ pipeline, meta: paused.meta, actions });
    await expectFailure(
      {
        pipeline,
        meta: paused.meta,
        actions: ['emit-signal, target-element-name=out, signal-name=add', 'stop'],
      },
      /takes 2 parameters, not 0/,
    );
  });

  test.for(['upstream', 'downstream'])(
    'video-request-key-unit %s gets a second key frame',
    async (direction) => {
      const pipeline = `${endless()} ! vp8enc deadline=1 keyframe-max-dist=1000 ! fakesink name=sink sync=true`;
      const { lines } = await playWell({
        pipeline,
        flows: ['pad=vp8enc0:src, record-buffers=true'],
        actions: [`video-request-key-unit, direction=${direction}`, 'stop'],
      });
      expect(lines.filter((line) => line.startsWith('buffer') && !line.includes('delta-unit'))).toHaveLength(
        2,
      );
    },
  );
});

describe('the test clock', () => {
  const cranking = (...actions) => ({
    pipeline: paused.pipeline,
    flows: [buffers],
    actions: [...actions, 'stop'],
  });

  test('each crank lets one buffer through, and wait on-clock waits for the next', async () => {
    const { times } = await playWell(
      cranking(
        'crank-clock, repeat=3',
        'crank-clock, expected-time=0.3, expected-elapsed-time=0.1',
        'wait, on-clock=true',
      ),
    );
    expect(times).toEqual([0, 0.1, 0.2, 0.3, 0.4]);
  });

  test('a wrong time or step fails', async () => {
    const { said } = await expectFailure(
      cranking('crank-clock, expected-time=1.0', 'crank-clock, expected-elapsed-time=0.2'),
      /clock shows 0:00:00.000000000/,
    );
    expect(said).toContain('moved by 0:00:00.100000000');
  });

  test('a crank too many ends with the stream', async () => {
    await expectFailure(
      { pipeline: `${frames(2)} ! fakesink sync=true`, actions: ['crank-clock, repeat=9'] },
      /crank-clock/,
      'scenario::not-ended',
    );
  });
});

test('a negative start counts from the end', async () => {
  const tenSeconds =
    'audiotestsrc num-buffers=10 samplesperbuffer=8000 ! audio/x-raw,rate=8000 ! wavenc ! filesink location=sound';
  const sound = (await playWell({ pipeline: tenSeconds })).project.read('sound', null);
  const seeking = (more) => ({
    pipeline: 'filesrc location=$(test_dir)/sound ! wavparse ! fakesink',
    files: { sound },
    meta: 'handles-states=true',
    actions: [
      'pause',
      `seek, start=-2.0, flags=flush+accurate${more}`,
      'check-position, expected-position=8.0',
      'stop',
    ],
  });
  await playWell(seeking(', start_type=end'));
  await expectFailure(seeking(''), /start_type=end/);
});
