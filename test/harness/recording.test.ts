import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eos, flowProject, logsOf, sha1, text } from '../streams/helpers.js';
import { frame, gray, open } from './helpers.js';

const buffersOnly = { loggedEventTypes: ['eos'] };

test('logs the input, the output and a pad between, with a checkpoint in each', async () => {
  const logs = await logsOf(async (flow) => {
    const harness = await open('identity name=first ! identity drop-buffer-flags=gap', { inputCaps: 'a/b' });
    harness.record(flow, 'in', { pad: 'input' });
    harness.record(flow, 'between', { pad: 'first:src', buffersChecksum: true, ...buffersOnly });
    harness.record(flow, 'out', { loggedEventTypes: [] });
    await harness.push('a');
    flow.checkpoint();
    await harness.feed([{ data: 'b', flags: ['gap'] }]);
  });
  expect(logs).toEqual({
    in: [
      'event stream-start: GstEventStreamStart, flags=(GstStreamFlags)GST_STREAM_FLAG_NONE, group-id=(uint)1;',
      'event caps: a/b;',
      'event segment: format=TIME, start=0:00:00.000000000, offset=0:00:00.000000000, stop=none, time=0:00:00.000000000, base=0:00:00.000000000, position=0:00:00.000000000',
      ...[text('a'), 'CHECKPOINT', text('b, flags=gap'), eos],
    ],
    between: [`buffer: checksum=${sha1('a')}`, 'CHECKPOINT', `buffer: checksum=${sha1('b')}, flags=gap`, eos],
    out: [text('a'), 'CHECKPOINT'],
  });
});

test.each([
  ['a filter', 'videorate', { inputCaps: gray() }, (harness) => harness.feed([0, 1].map(frame)), 'group-id'],
  ['a source', 'videotestsrc num-buffers=1', {}, (harness) => harness.pullAll(), 'group-id'],
  [
    'named streams',
    'audiotestsrc num-buffers=1 ! wavenc ! parsebin ! identity',
    {},
    (harness) => harness.pullAll(),
    'stream0',
  ],
])(
  'the log of %s does not depend on the harnesses before it',
  async (name, line, options, drive, counted) => {
    const run = () =>
      logsOf(async (flow) => {
        const harness = await open(line, options);
        harness.record(flow, 'out');
        await drive(harness);
      }, {});
    const first = await run();
    expect(first.out.join('\n')).toContain(counted);
    expect(await run()).toEqual(first);
  },
);

test('logs the buffers inside buffer lists', async () => {
  const inputCaps = 'video/x-raw,format=RGB,width=64,height=48,framerate=1/1';
  let packets;
  const logs = await logsOf(
    async (flow) => {
      const harness = await open('rtpvrawpay', { inputCaps });
      harness.record(flow, 'out', { pad: 'rtpvrawpay:src', loggedEventTypes: [] });
      await harness.feed([{ data: Buffer.alloc(64 * 48 * 3), pts: 0 }]);
      packets = await harness.pullAll();
    },
    { loggedFields: { buffer: ['checksum'] } },
  );
  expect(packets.length).toBeGreaterThan(1);
  expect(logs.out).toEqual(packets.map(({ data }) => `buffer: checksum=${sha1(data)}`));
});

test('logs output that is not kept', async () => {
  const logs = await logsOf(async (flow) => {
    const harness = await open('identity', { keepBuffers: false });
    harness.record(flow, 'out', buffersOnly);
    await harness.feed(['a']);
    await expect(harness.pull()).rejects.toThrow('keepBuffers is false');
  });
  expect(logs.out).toEqual([text('a'), eos]);
});

test('a log without EOS is whole once the harness is closed', async () => {
  const pushOne = (close) => async (flow) => {
    const harness = await open('identity');
    harness.record(flow, 'out', buffersOnly);
    await harness.push('a');
    if (close) await harness.close();
  };
  await expect(logsOf(pushOne(false))).rejects.toThrow('has not ended. Await harness.end()');
  expect((await logsOf(pushOne(true))).out).toEqual([text('a')]);
});

test.each([
  ['identity error-after=2', (harness) => harness.feed(['a', 'b']), 'Failed after iterations'],
  ['volume', (harness) => harness.setInputCaps('a/b').then(() => harness.push('a')), 'were refused'],
  ['identity', async () => {}, 'Nothing was logged'],
])(
  'records nothing from a run that went wrong, even if the test swallows that: %s',
  async (line, drive, message) => {
    const project = flowProject();
    const [flow, harness] = [project.flow(), await open(line)];
    harness.record(flow, 'out');
    await drive(harness).catch(() => {});
    await harness.close();
    await expect(flow.verify()).rejects.toThrow(message);
    expect(existsSync(project.path('flows'))).toBe(false);
  },
);

test('refuses a wrong pad, a wrong flow and a late start', async () => {
  const [flow, harness] = [flowProject().flow(), await open('identity')];
  expect(() => harness.record(flow, 'a', { pad: 'src' })).toThrow("Use 'input', 'output' or 'element:pad'");
  expect(() => harness.record(flow, 'a', { pad: 'identity:scr' })).toThrow(/no pad "scr".*src/);
  expect(() => harness.record({}, 'a')).toThrow('Use createFlow()');
  await harness.push('a');
  expect(() => harness.record(flow, 'a')).toThrow('would miss its start');
  flow.discard();
});
