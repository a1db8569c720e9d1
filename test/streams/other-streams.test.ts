// Streams of other packages, and those that are written to. every-chunk.test.ts covers their data.
import { EventEmitter, once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { createServer } from 'node:http';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { Minipass } from 'minipass';
import streamx from 'streamx';
import through2 from 'through2';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cancel, collect, eos, flowProject, logsOf, text } from './helpers.js';
import { passThroughs, sinks } from './stream-kinds.js';

const failure = 'event error: error, message=(string)broken, name=(string)Error;';
const accept = (chunks, done) => done();

describe.each([
  ...['through2 4', 'readable-stream 2', 'readable-stream 4', 'streamx', 'minipass'].map((name) => [
    name,
    () => passThroughs[name](true).on('data', () => {}),
  ]),
  ...Object.entries(sinks).map(([name, create]) => [`written: ${name}`, () => create(true, accept)]),
])('%s', (name, create) => {
  test.each([
    [new Error('broken'), failure],
    [undefined, cancel],
  ])('logs being destroyed with %s', async (error, line) => {
    const { out } = await logsOf(async (flow) => {
      const stream = flow.tap('out', create()).on('error', () => {});
      stream.write('a');
      await turn();
      stream.destroy(error);
      await turn();
    });
    // readable-stream 2 closes before it tells of its error.
    const closesFirst = error && name === 'readable-stream 2';
    expect(out).toEqual([text('a'), ...(closesFirst ? [cancel] : []), line]);
  });

  test('cannot be verified before its end', async () => {
    const flow = flowProject().flow();
    flow.tap('out', create()).write('a');
    await expect(flow.verify()).rejects.toThrow('has not ended');
  });
});

describe.each([
  ['streamx', () => streamx.Readable.from(['a', 'b'])],
  ['minipass', () => ((stream) => (stream.write('a'), stream.end('b')))(new Minipass({ objectMode: true }))],
  ['a Web stream', () => new ReadableStream({ start: (c) => (c.enqueue('a'), c.enqueue('b'), c.close()) })],
])('a loop over %s', (name, create) => {
  test('has its checkpoints between the chunks, and before the end', async () => {
    const { out } = await logsOf(async (flow) => {
      for await (const chunk of flow.tap('out', create())) flow.checkpoint(await turn(chunk));
      flow.checkpoint('after');
    });
    expect(out).toEqual([text('a'), 'CHECKPOINT: a', text('b'), 'CHECKPOINT: b', eos, 'CHECKPOINT: after']);
  });

  test('that is left early is logged as cancelled', async () => {
    const { out } = await logsOf(async (flow) => {
      for await (const chunk of flow.tap('out', create())) if (chunk) break;
    });
    expect(out).toEqual([text('a'), cancel]);
  });
});

test('what waits in a through2 is logged, and one that flows already is refused', async () => {
  const { out } = await logsOf(async (flow) => {
    const stream = through2.obj();
    stream.write('early');
    await collect(flow.tap('out', stream).end('late'));
    const flowing = through2.obj().resume();
    await turn();
    expect(() => flow.tap('other', flowing)).toThrow('has already been read from');
  });
  expect(out).toEqual([text('early'), text('late'), eos]);
});

test('the broken character at the end of a minipass is logged', async () => {
  const { out } = await logsOf(async (flow) => {
    const stream = flow.tap('out', new Minipass({ encoding: 'utf8' }));
    expect(await stream.end(Buffer.of(0x61, 0xc3)).collect()).toEqual(expect.arrayContaining(['\ufffd']));
  });
  expect(out).toEqual([text('a'), text('\ufffd'), eos]);
});

test('a file that is written to is logged, and gets its bytes', async () => {
  const project = flowProject();
  const { file } = await logsOf((flow) =>
    pipeline(Readable.from(['a', 'b', 'c']), flow.tap('file', createWriteStream(project.path('copy')))),
  );
  expect([file, project.read('copy')]).toEqual([[...['a', 'b', 'c'].map(text), eos], 'abc']);
});

test('a Writable is logged through super.write, an encoding and a replaced _write', async () => {
  class Journal extends Writable {
    note = (line) => super.write(line, 'hex');
    _write(chunk, encoding, done) {
      this._write = (chunk, encoding, done) => done();
      done();
    }
  }
  const { out } = await logsOf(async (flow) => {
    const journal = flow.tap('out', new Journal({ decodeStrings: false }));
    journal.note('61');
    await once(journal.end('b'), 'finish');
  });
  expect(out).toEqual([text('a'), text('b'), eos]);
});

test('an HTTP response is logged on both sides', async () => {
  const logs = await logsOf(async (flow) => {
    const server = createServer((request, response) => {
      flow.tap('sent', response).write('one');
      response.end('two');
    });
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { body } = await fetch(`http://127.0.0.1:${server.address().port}`);
    expect(await new Response(flow.tap('got', body, { frame: 'whole' })).text()).toBe('onetwo');
  });
  expect(logs).toEqual({ sent: [text('one'), text('two'), eos], got: [text('onetwo'), eos] });
});

test('a stream of an unknown kind is refused by name, and opens no point', async () => {
  class Conveyor extends EventEmitter {
    pipe() {}
  }
  const flow = flowProject().flow();
  expect(() => flow.tap('out', new Conveyor())).toThrow(/"out" \(Conveyor\) is of a kind.*PassThrough/);
  await expect(flow.verify()).rejects.toThrow('tapped nothing');
});

test.each([
  ['was given more with unshift()', (stream) => stream.unshift('x')],
  ['changed its buffer', (stream) => Readable.prototype.unshift.call(stream, 'xx')],
])('a stream that %s is refused by name', async (cause, smuggle) => {
  const flow = flowProject().flow();
  const stream = flow.tap('out', new PassThrough());
  stream.end('a');
  smuggle(stream);
  await collect(stream);
  await expect(flow.verify()).rejects.toThrow(`The PassThrough ${cause}`);
});
