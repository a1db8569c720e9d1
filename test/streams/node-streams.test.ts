import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { createGunzip, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cancel, collect, eos, flowProject, logsOf, sha1, text } from './helpers.js';

test('logs each chunk with a checksum by default, and passes on the very same chunks', async () => {
  const chunks = [Buffer.from('one'), Buffer.from('two')];
  const logs = await logsOf(async (flow) => {
    const source = Readable.from(chunks);
    expect(flow.tap('out', source)).toBe(source);
    const seen = await collect(source);
    expect(seen.map((chunk) => chunks.indexOf(chunk))).toEqual([0, 1]);
  }, {});
  expect(logs.out).toEqual([`buffer: checksum=${sha1('one')}`, `buffer: checksum=${sha1('two')}`, eos]);
});

test('changes neither the order of reads and writes nor the backpressure', async () => {
  async function trace(tap) {
    const steps = [];
    let count = 0;
    const source = new Readable({
      highWaterMark: 8,
      read() {
        steps.push(`push ${count}: ${this.push(count++ < 40 ? 'abc' : null)}`);
      },
    });
    const write = (chunk, encoding, done) => (steps.push(`write ${chunk}`), setImmediate(done));
    const middle = new PassThrough({ highWaterMark: 4 });
    await pipeline(tap('source', source), tap('middle', middle), new Writable({ highWaterMark: 4, write }));
    return steps;
  }
  const untapped = await trace((name, stream) => stream);
  expect(untapped.filter((step) => step.endsWith('false')).length).toBeGreaterThan(5);
  await logsOf(async (flow) => expect(await trace(flow.tap.bind(flow))).toEqual(untapped));
});

test('does not start a stream', async () => {
  const flow = flowProject().flow();
  let reads = 0;
  const stream = flow.tap('out', new Readable({ read: () => reads++ }));
  await turn();
  expect([reads, stream.readableFlowing]).toEqual([0, null]);
  flow.discard();
});

test('logs chunks as they were pushed, however the reader joins or decodes them', async () => {
  const logs = await logsOf(async (flow) => {
    const stream = flow.tap('out', new Readable({ read() {}, encoding: 'hex' }));
    stream.push('ab');
    stream.push('');
    stream.push('Y2Q=', 'base64');
    stream.push(null);
    expect((await collect(stream)).join('')).toBe('61626364');
  });
  expect(logs.out).toEqual([text('ab'), text('cd'), eos]);
});

test('logs what was waiting in the stream when it was tapped', async () => {
  const logs = await logsOf(async (flow) => {
    const stream = new PassThrough();
    stream.end('early');
    await once(stream, 'finish');
    await collect(flow.tap('out', stream));
  });
  expect(logs.out).toEqual([text('early'), eos]);
});

test('logs the error of a real stream, and leaves it to the pipeline', async () => {
  const logs = await logsOf(async (flow) => {
    const cut = Readable.from([gzipSync('whole').subarray(0, 20)]);
    const run = pipeline(cut, flow.tap('out', createGunzip()), collect);
    await expect(run).rejects.toThrow('unexpected end of file');
  });
  expect(logs.out).toContain(
    'event error: error, code=(string)Z_BUF_ERROR, message=(string)"unexpected end of file", name=(string)Error;',
  );
});

test('leaves an unhandled error unhandled', () => {
  const flow = flowProject().flow();
  const stream = flow.tap('out', new PassThrough());
  expect(() => stream.emit('error', new Error('nobody listens'))).toThrow('nobody listens');
  flow.discard();
});

test('logs a destroyed stream as cancelled, even before it has closed', async () => {
  const logs = await logsOf((flow) => {
    const stream = flow.tap('out', new PassThrough());
    stream.write('a');
    stream.destroy();
  });
  expect(logs.out).toEqual([text('a'), cancel]);
});

test('logs the AbortError with which Node stops a stream that a loop has left', async () => {
  const logs = await logsOf(async (flow) => {
    const stream = flow.tap('out', new PassThrough());
    stream.write('a');
    for await (const chunk of stream) if (chunk) break;
  });
  expect(logs.out).toEqual([text('a'), expect.stringMatching(/^event error: .*AbortError/)]);
});

test('re-frames a file into lines, whatever the size of its reads', async () => {
  const project = flowProject();
  project.write('input', 'één\ntwee\n\ndrie');
  for (const highWaterMark of [1, 3, 1000]) {
    const logs = await logsOf((flow) =>
      collect(flow.tap('out', createReadStream(project.path('input'), { highWaterMark }), { frame: 'line' })),
    );
    expect(logs.out).toEqual([...['één\\n', 'twee\\n', '\\n', 'drie'].map(text), eos]);
  }
});

test('refuses a stream that has been read from, and what is no stream', async () => {
  const flow = flowProject().flow();
  const stream = Readable.from(['a']);
  await collect(stream);
  expect(() => flow.tap('out', stream)).toThrow('has already been read from. Tap it before');
  expect(() => flow.tap('out', ['a'])).toThrow('Use a Node stream');
  flow.discard();
});
