import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { canonicalText } from '../../src/streams/canonical-text.js';
import { eos, linesFor, logsOf, sha1, text, writeAll } from './helpers.js';

describe('content', () => {
  test('is the same for a string and for every view of its bytes', async () => {
    const { buffer } = Uint8Array.from(Buffer.from('..é!!!..'));
    const chunks = ['é!!', Buffer.from('é!!'), new Uint16Array(buffer, 2, 2), buffer.slice(2, 6)];
    expect(await linesFor(chunks)).toEqual(Array(4).fill(`buffer: checksum=${sha1('é!!')}`));
  });

  test.each(['md5', 'sha1', 'sha256', 'sha512'])(
    'has the %s of node:crypto at every length',
    async (kind) => {
      const bytes = Buffer.from(Array.from({ length: 600 }, (_, index) => index * 151 + 7));
      const chunks = Array.from({ length: 300 }, (_, length) => bytes.subarray(length, length * 2));
      expect(await linesFor(chunks, { buffersChecksum: kind })).toEqual(
        chunks.map((chunk) => `buffer: checksum=${createHash(kind).update(chunk).digest('hex')}`),
      );
    },
  );

  test('is numbered across the points of a flow', async () => {
    const logs = await logsOf(
      (flow) => (writeAll(flow, 'in', ['a', 'b']), writeAll(flow, 'out', ['b', 'c'])),
      { buffersChecksum: 'as-id' },
    );
    expect(logs.out).toEqual(['buffer: content-id=1', 'buffer: content-id=2', eos]);
  });

  test('tells an object from its JSON', async () => {
    const checksum = `buffer: checksum=${sha1('{"a":1}')}`;
    expect(await linesFor([{ a: 1 }, '{"a":1}'])).toEqual([`${checksum}, meta=JsValue`, checksum]);
  });

  test('keeps the spelling that stored checksums rest on', () => {
    const value = {
      z: [1, -0, NaN, 2n, undefined, null, 'x'],
      a: new Map([['k', new Set([2, 1])]]),
      d: new Date(0),
      b: Uint8Array.of(1, 255),
      u: new URL('file:///a'),
      e: Object.assign(new TypeError('no'), { code: 7 }),
      r: /a/g,
    };
    expect(canonicalText(value)).toBe(
      '{"a":Map(["k",Set(1,2)]),"b":Bytes(01ff),"d":Date(1970-01-01T00:00:00.000Z),' +
        '"e":Error({"code":7,"message":"no","name":"TypeError"}),"r":RegExp(/a/g),"u":"file:///a",' +
        '"z":[1,-0,NaN,2n,undefined,null,"x"]}',
    );
  });

  test('loses nothing of a JSON value, and ignores the order of its keys', () => {
    const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (value) => {
      const reversed = Object.fromEntries(Object.entries(value).reverse());
      expect(JSON.parse(canonicalText(reversed))).toEqual(value);
    });
    fc.assert(property, { seed: 1 });
  });

  const cycle = {};
  cycle.self = cycle;
  test.each([
    [{ run() {} }, 'A function cannot be logged'],
    [cycle, 'An object that contains itself'],
    [new Blob(['hidden']), 'An instance of Blob'],
    [Promise.resolve(1), 'An instance of Promise'],
  ])('fails the flow where it cannot be seen: %#', async (chunk, message) => {
    await expect(linesFor([chunk])).rejects.toThrow(message);
  });
});

describe('re-framing', () => {
  test('gives the same log however the bytes were cut', async () => {
    const pieces = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', '\n'), maxLength: 9 }));
    const property = fc.asyncProperty(pieces, fc.constantFrom('line', 'whole', 4), async (chunks, frame) => {
      const patterns = { line: /.*\n|.+/g, whole: /.+/gs, 4: /.{1,4}/gs };
      const frames = chunks.join('').match(patterns[frame]) ?? [];
      expect(await linesFor(chunks, { frame })).toEqual(frames.map((all) => `buffer: checksum=${sha1(all)}`));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('copies a chunk that its source goes on to reuse', async () => {
    const logs = await logsOf((flow) => {
      const [point, chunk] = [flow.point('out', { frame: 'whole' }), Buffer.from('a')];
      point.write(chunk);
      point.write(chunk.fill('b'));
      point.end();
    });
    expect(logs.out).toEqual([text('ab'), eos]);
  });

  test('refuses objects and timing', async () => {
    await expect(linesFor([{}], { frame: 'line' })).rejects.toThrow('Only bytes and strings');
    const readChunk = () => ({ pts: 0 });
    await expect(linesFor(['a'], { frame: 2, readChunk })).rejects.toThrow('have no timing or flags');
  });
});

describe('readChunk', () => {
  test('gives times, flags and content', async () => {
    const readChunk = ({ body }) => ({
      content: body,
      pts: 2n ** 62n + 1n,
      dts: -1,
      duration: 1e9 / 30,
      flags: ['delta-unit', 'discont'],
    });
    expect(await linesFor([{ body: 'a' }], { readChunk, buffersChecksum: 'raw-text' })).toEqual([
      'buffer: content=a, dts=-0:00:00.000000001, pts=1281023:53:38.427387905, dur=0:00:00.033333333, flags=discont delta-unit',
    ]);
  });

  test.each([
    [() => ({ timestamp: 1 }), 'readChunk returned "timestamp"'],
    [() => ({ pts: NaN }), 'pts: NaN is not valid'],
    [() => ({ flags: ['discount'] }), /no buffer flag "discount".*discont/],
    [(chunk) => ({ content: chunk.misspelled }), 'would check nothing'],
    [() => undefined, 'The result of readChunk'],
    [async () => ({}), 'The result of readChunk'],
    [(chunk) => chunk.a.b, 'Cannot read properties'],
  ])('fails the flow, and not the stream, when it goes wrong: %#', async (readChunk, message) => {
    await expect(linesFor(['a'], { readChunk })).rejects.toThrow(message);
  });
});

describe('WebCodecs shapes', () => {
  const raw = { buffersChecksum: 'raw-text' };
  const copyOf = (content) => (target) => void target.set(Buffer.from(content));

  test('an encoded chunk', async () => {
    const chunks = [
      { type: 'key', timestamp: 0, duration: 40_000, byteLength: 2, copyTo: copyOf('ab') },
      { type: 'delta', timestamp: 40_000, duration: null, byteLength: 1, copyTo: copyOf('c') },
    ];
    expect(await linesFor(chunks, raw)).toEqual([
      'buffer: content=ab, pts=0:00:00.000000000, dur=0:00:00.040000000',
      'buffer: content=c, pts=0:00:00.040000000, flags=delta-unit',
    ]);
  });

  test('planar audio, with every plane', async () => {
    const copyTo = (target, { planeIndex }) => copyOf('LR'[planeIndex])(target);
    const audio = { timestamp: 1, format: 'u8-planar', numberOfChannels: 2, allocationSize: () => 1, copyTo };
    expect(await linesFor([audio], raw)).toEqual(['buffer: content=LR, pts=0:00:00.000001000']);
  });

  test('video frames stay in order when their copies finish out of order', async () => {
    const finishes = [];
    const frame = (content) => ({
      allocationSize: () => 1,
      copyTo: (target) => new Promise((resolve) => finishes.push(() => resolve(copyOf(content)(target)))),
    });
    const logs = await logsOf((flow) => {
      const point = flow.point('out');
      point.write(frame('1'));
      flow.checkpoint();
      point.write(frame('2'));
      point.write('3');
      point.end();
      finishes.reverse().forEach((finish) => setImmediate(finish));
    });
    expect(logs.out).toEqual([text(1), 'CHECKPOINT', text(2), text(3), eos]);
  });

  test('a copy that fails spoils the log', async () => {
    const frame = { allocationSize: () => 1, copyTo: () => Promise.reject(new Error('closed frame')) };
    await expect(linesFor([frame])).rejects.toThrow('is incomplete. closed frame');
  });
});
