import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { cancel, collect, eos, flowProject, logsOf, text } from './helpers.js';

const failure = 'event error: error, message=(string)"two\\012lines", name=(string)RangeError;';

async function* letters(ending = () => {}) {
  try {
    yield 'a';
    yield 'b';
  } finally {
    ending();
  }
}

describe.each([
  ['a Web stream', (chunks) => ReadableStream.from(chunks)],
  ['an async iterable', (chunks) => chunks],
])('%s', (name, wrap) => {
  test('is logged and passed on', async () => {
    const logs = await logsOf(async (flow) => {
      expect(await collect(flow.tap('out', wrap(letters())))).toEqual(['a', 'b']);
    });
    expect(logs.out).toEqual([text('a'), text('b'), eos]);
  });

  test('passes on its error, which is logged on one line', async () => {
    const error = new RangeError('two\nlines');
    const failing = letters(() => {
      throw error;
    });
    const logs = await logsOf((flow) => expect(collect(flow.tap('out', wrap(failing)))).rejects.toBe(error));
    expect(logs.out).toEqual([text('a'), text('b'), failure]);
  });

  test('hears that its reader has left', async () => {
    let endings = 0;
    const logs = await logsOf(async (flow) => {
      for await (const chunk of flow.tap('out', wrap(letters(() => endings++)))) if (chunk === 'a') break;
    });
    expect([endings, logs.out]).toEqual([1, [text('a'), cancel]]);
  });

  test('is read no further than its reader asks', async () => {
    let made = 0;
    async function* endless() {
      for (;;) yield String(made++);
    }
    const flow = flowProject().flow();
    const iterator = flow.tap('out', wrap(endless()))[Symbol.asyncIterator]();
    await turn();
    expect(made).toBe(0);
    await iterator.next();
    await turn();
    expect(made).toBe(1);
    flow.discard();
  });
});

test('a byte stream can still be read into the buffers of its reader', async () => {
  const logs = await logsOf(async (flow) => {
    const start = (controller) => (controller.enqueue(Uint8Array.of(97, 98, 99)), controller.close());
    const reader = flow.tap('out', new ReadableStream({ type: 'bytes', start })).getReader({ mode: 'byob' });
    const read = async () => [...(await reader.read(new Uint8Array(2))).value];
    expect([await read(), await read(), await read()]).toEqual([[97, 98], [99], []]);
  });
  expect(logs.out).toEqual([text('abc'), eos]);
});

test('a locked stream and a TransformStream are refused', () => {
  const flow = flowProject().flow();
  const transform = new TransformStream();
  expect(() => flow.tap('out', transform)).toThrow('such as transform.readable');
  transform.readable.getReader();
  expect(() => flow.tap('out', transform.readable)).toThrow('already has a reader');
  flow.discard();
});

describe.each([
  ['getReader', (stream) => stream.getReader()],
  ['the constructor', (stream) => new ReadableStreamDefaultReader(stream)],
])('the closed promise of a reader from %s', (name, readerOf) => {
  function source() {
    let controller;
    return [new ReadableStream({ start: (given) => (controller = given) }), controller];
  }

  test('resolves with the last chunk, and no further read', async () => {
    const logs = await logsOf(async (flow) => {
      const [stream, controller] = source();
      const reader = readerOf(flow.tap('out', stream));
      controller.enqueue('a');
      controller.close();
      expect(await Promise.race([reader.closed, turn('open')])).toBe('open');
      await reader.read();
      await reader.closed;
    });
    expect(logs.out).toEqual([text('a'), eos]);
  });

  test('rejects when the source fails while nobody reads', async () => {
    const error = new RangeError('two\nlines');
    const logs = await logsOf(async (flow) => {
      const [stream, controller] = source();
      const reader = readerOf(flow.tap('out', stream));
      controller.error(error);
      await expect(reader.closed).rejects.toBe(error);
    });
    expect(logs.out).toEqual([failure]);
  });
});

test('a WritableStream passes on an abort and an error', async () => {
  const error = new RangeError('two\nlines');
  const logs = await logsOf(async (flow) => {
    const reasons = [];
    await flow.tap('aborted', new WritableStream({ abort: (reason) => reasons.push(reason) })).abort('why');
    expect(reasons).toEqual(['why']);
    const writer = flow.tap('failed', new WritableStream({ write: () => Promise.reject(error) })).getWriter();
    await expect(writer.write('a')).rejects.toBe(error);
  });
  expect(logs).toEqual({ aborted: [cancel], failed: [text('a'), failure] });
});

test('the end of a stream that was closed all along is logged when it is read', async () => {
  const logs = await logsOf(async (flow) => {
    const stream = flow.tap('out', new ReadableStream({ start: (controller) => controller.close() }));
    flow.checkpoint(await turn('before'));
    await collect(stream);
    flow.checkpoint('after');
  });
  expect(logs.out).toEqual(['CHECKPOINT: before', eos, 'CHECKPOINT: after']);
});

test('the branches of a tee hear of an error while they are full', async () => {
  const error = new RangeError('two\nlines');
  const logs = await logsOf(async (flow) => {
    let controller;
    const [branch] = flow.tap('out', new ReadableStream({ start: (given) => (controller = given) })).tee();
    controller.enqueue('a');
    controller.error(await turn(error));
    await expect(branch.getReader().closed).rejects.toBe(error);
  });
  expect(logs.out).toEqual([text('a'), failure]);
});
