// The content options in the harness and the stream library.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { gray, open, sound, soundCaps } from '../harness/helpers.js';
import { eos, flowProject, logsOf, sha1, writeAll } from '../streams/helpers.js';

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');

test('a stream checksum does not depend on the chunks, and sizes count bytes', async () => {
  const many = Array.from({ length: 30_000 }, () => 'é');
  const logs = await logsOf((flow) => {
    writeAll(flow, 'whole', ['é\nbc'], { streamChecksum: 'md5' });
    writeAll(flow, 'cut', ['é\n', Buffer.from('b'), 'c'], { streamChecksum: 'md5' });
    writeAll(flow, 'lines', ['é', '\nb', 'c'], { frame: 'line', recordSize: true, buffersChecksum: false });
    writeAll(flow, 'many', many, { recordSize: true });
  }, {});
  expect(logs.whole).toEqual([eos, `stream-checksum: size=5, md5=${md5('é\nbc')}`]);
  expect(logs.cut).toEqual(logs.whole);
  expect(logs.lines).toEqual(['buffer: size=3', 'buffer: size=2', eos]);
  expect(new Set(logs.many)).toEqual(new Set([`buffer: checksum=${sha1('é')}, size=2`, eos]));
});

test('a flow takes a tolerance and a variant, but no options for pictures', async () => {
  const project = flowProject();
  const run = (pts, settings) => {
    const flow = project.flow({ timeTolerance: 0.001, ...settings });
    writeAll(flow, 'out', ['a'], { readChunk: () => ({ pts }) });
    return flow.verify().then(
      ({ outcome }) => outcome,
      ({ message }) => message,
    );
  };
  expect([await run(0), await run(1e6), await run(1e6 + 1)]).toEqual([
    'skipped',
    'passed',
    expect.stringContaining('pts +1.000001 ms'),
  ]);
  await run(5e6, { variant: 'v', generateExpectations: true });
  expect([await run(5e6, { variant: 'v' }), await run(0)]).toEqual(['passed', 'passed']);
  expect(project.list('flows')).toEqual(['log-out-expected', 'variants/v/log-out-expected']);

  const flow = project.flow();
  expect(() => flow.point('out', { minPsnr: 40 })).toThrow('Use them with harness.record()');
  flow.discard();
});

async function throughHarness(flow, inputCaps, buffers, options) {
  const harness = await open('identity', { inputCaps });
  harness.record(flow, 'out', options);
  await harness.feed(buffers);
}

test('the harness leaves padding out of checksums', async () => {
  const data = Buffer.from('abc_def_ghi_');
  const options = {
    buffersChecksum: 'md5',
    checksumContent: 'visible',
    streamChecksum: 'md5',
    recordSize: true,
    loggedEventTypes: [],
  };
  const { out } = await logsOf((flow) => throughHarness(flow, gray('10/1', 3), [{ data }], options), {});
  expect(out).toEqual([
    `buffer: checksum=${md5('abcdefghi')}, size=12`,
    `stream-checksum: size=9, md5=${md5('abcdefghi')}`,
  ]);
});

test.each([
  [
    'frame-000000.png',
    gray('10/1', 8),
    (level) => ({ data: Buffer.alloc(64, level), pts: 0 }),
    { minPsnr: 45 },
    'PSNR 42.1 dB, below 45',
  ],
  ['sound.wav', soundCaps, (level) => sound(0, level), { minSnr: 39 }, 'the level is 0.172 dB higher'],
])('the harness keeps %s, and holds it to a limit', async (name, caps, bufferAt, options, finding) => {
  const project = flowProject();
  const run = async (level) => {
    const flow = project.flow();
    await throughHarness(flow, caps, [bufferAt(level)], options);
    return (await flow.verify()).outcome;
  };
  expect([await run(100), await run(101)]).toEqual(['skipped', 'passed']);
  expect(project.list('flows')).toEqual(['log-out-expected', `log-out-expected.media/${name}`]);
  await expect(run(102)).rejects.toThrow(finding);
});
