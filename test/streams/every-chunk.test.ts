// For each kind of stream, the log holds exactly the chunks that the reader got.
import { once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkProperty } from '../syntax/helpers.js';
import { collect, eos, linesFor, logsOf, sha1 } from './helpers.js';
import { passThroughs, sinks } from './stream-kinds.js';

const check = (...parts) => checkProperty(fc.asyncProperty(...parts), 25);

const bytes = fc.uint8Array({ minLength: 1, maxLength: 12 });
const byteChunks = fc.array(bytes.map(Buffer.from), { minLength: 1 });
const objects = fc.array(fc.record({ id: fc.integer(), name: fc.string() }), { minLength: 1 });
/** Says for each step in turn whether it waits a turn of the event loop. */
const pace = fc.array(fc.boolean(), { minLength: 1 }).map((waits) => {
  let step = 0;
  return () => waits[step++ % waits.length];
});
const input = fc.oneof(
  fc.record({ objectMode: fc.constant(false), chunks: byteChunks }),
  fc.record({ objectMode: fc.constant(true), chunks: objects }),
);

async function send(stream, chunks, waits) {
  for (const chunk of chunks) {
    if (waits()) await turn();
    stream.write(chunk);
  }
  stream.end();
}

const byteLine = (chunk) => `buffer: checksum=${sha1(chunk)}`;

async function expectLog(lines, got) {
  expect(got.length).toBeGreaterThan(0);
  expect(lines).toEqual([...(ArrayBuffer.isView(got[0]) ? got.map(byteLine) : await linesFor(got)), eos]);
}

const readers = {
  listener: (stream, got) => (stream.on('data', (chunk) => got.push(chunk)), once(stream, 'end')),
  pipe(stream, got, waits) {
    const write = (chunk, encoding, done) => (got.push(chunk), waits() ? setImmediate(done) : done());
    return once(stream.pipe(new Writable({ objectMode: true, highWaterMark: 1, write })), 'finish');
  },
};

describe.each(Object.entries(passThroughs))('%s', (name, create) => {
  test.each(Object.entries(readers))('read by a %s', (way, read) =>
    check(input, pace, async ({ objectMode, chunks }, waits) => {
      const got = [];
      const run = (flow) => {
        const stream = flow.tap('out', create(objectMode));
        return Promise.all([read(stream, got, waits), send(stream, chunks, waits)]);
      };
      await expectLog((await logsOf(run, {})).out, got);
    }),
  );

  // A loop joins the byte chunks that are waiting, so only the bytes can be compared.
  // The iterator of an asynchronous minipass drops the last chunk, tapped or not.
  test.runIf(Symbol.asyncIterator in create(false) && !create(false).async)('read by a loop', () =>
    check(byteChunks, pace, async (chunks, waits) => {
      let got;
      const run = async (flow) => {
        const stream = flow.tap('out', create(false), { frame: 'whole' });
        [got] = await Promise.all([collect(stream), send(stream, chunks, waits)]);
      };
      const { out } = await logsOf(run, {});
      await expectLog(out, [Buffer.concat(got)]);
    }),
  );
});

test.each(Object.entries(sinks))('what is written to %s', (name, create) =>
  check(input, pace, async ({ objectMode, chunks }, waits) => {
    const got = [];
    const take = (taken, done) => (got.push(...taken), waits() ? setImmediate(done) : done());
    const run = (flow) => {
      const stream = flow.tap('in', create(objectMode, take));
      return Promise.all([once(stream, 'finish'), send(stream, chunks, waits)]);
    };
    await expectLog((await logsOf(run, {})).in, got);
    expect(got).toEqual(chunks);
  }),
);

test('a Node stream that is decoded, and whose reader puts text back', () =>
  check(byteChunks, pace, async (chunks, putsBack) => {
    const run = async (flow) => {
      const stream = flow.tap('out', Readable.from(chunks, { objectMode: false })).setEncoding('utf8');
      stream.on('readable', () => {
        for (let text; (text = stream.read()) !== null;) {
          if (text.length > 1 && putsBack()) stream.unshift(text.slice(1));
        }
      });
      await once(stream, 'end');
    };
    await expectLog((await logsOf(run, {})).out, chunks);
  }));

async function* paced(chunks, waits) {
  for (const chunk of chunks) yield waits() ? turn(chunk) : chunk;
}

test.each([
  ['an async iterable', (chunks) => chunks],
  ['a Web stream', (chunks) => ReadableStream.from(chunks)],
])('%s', (name, wrap) =>
  check(input, pace, async ({ chunks }, waits) => {
    let got;
    const run = async (flow) => (got = await collect(flow.tap('out', wrap(paced(chunks, waits)))));
    const { out } = await logsOf(run, {});
    await expectLog(out, got);
  }),
);

test('a Web WritableStream', () =>
  check(input, pace, async ({ chunks }, waits) => {
    const got = [];
    const sink = new WritableStream({ write: (chunk) => (got.push(chunk), waits() && turn()) });
    const run = (flow) => ReadableStream.from(chunks).pipeTo(flow.tap('in', sink));
    await expectLog((await logsOf(run, {})).in, got);
  }));

describe('a Web byte stream, read into buffers', () => {
  const sources = {
    'holds its chunks from the start': (chunks) => ({
      start: (controller) => (chunks.forEach((chunk) => controller.enqueue(chunk)), controller.close()),
    }),
    'enqueues when pulled': (chunks) => ({
      pull(controller) {
        if (chunks.length > 0) return controller.enqueue(chunks.shift());
        controller.close();
        controller.byobRequest?.respond(0);
      },
    }),
    'fills the buffer of its reader': (chunks) => ({
      pull(controller) {
        const request = controller.byobRequest;
        if (chunks.length === 0) return (controller.close(), request.respond(0));
        const part = chunks[0].subarray(0, request.view.byteLength);
        chunks[0] = chunks[0].subarray(part.length);
        if (chunks[0].length === 0) chunks.shift();
        request.view.set(part);
        request.respond(part.length);
      },
    }),
  };

  async function readAll(stream, sizes) {
    const reader = stream.getReader({ mode: 'byob' });
    for (const got = []; ;) {
      const { done, value } = await reader.read(new Uint8Array(sizes[got.length % sizes.length]));
      if (done) return got;
      got.push(value);
    }
  }

  const sizes = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });
  test.each(Object.entries(sources))('that %s, gives each read what the original would', (name, source) =>
    check(fc.array(bytes, { minLength: 1 }), sizes, async (chunks, sizes) => {
      const create = () => new ReadableStream({ type: 'bytes', ...source(structuredClone(chunks)) });
      const got = await readAll(create(), sizes);
      const run = async (flow) => expect(await readAll(flow.tap('out', create()), sizes)).toEqual(got);
      await expectLog((await logsOf(run, {})).out, name.startsWith('fills') ? got : chunks);
    }),
  );
});
