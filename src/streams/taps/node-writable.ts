// Streams that are only written to.
import type { EventEmitter } from 'node:events';
import type { Writable } from 'node:stream';
import { beforeEachCall, hasMethod } from './intercept.js';
import { alreadyWritten, encoded, howToEndWriting, type Tap } from './tap.js';

interface WritableState {
  readonly objectMode: boolean;
  readonly writing: boolean;
  readonly finished: boolean;
}

type NodeWritable = Writable & { readonly _writableState: WritableState };
type Callback = (...results: unknown[]) => unknown;
interface Write {
  readonly chunk: unknown;
  readonly encoding: unknown;
}

/**
 * Tells `observe` of each chunk as the stream's `_write` or `_writev` gets it. Every way of writing ends there,
 * also `super.write` and `end(chunk)`.
 */
function watchWrites(stream: NodeWritable, observe: (write: Write) => void): void {
  // One of the two methods may hand its chunks on to the other.
  let isWriting = false;
  const watched = (method: unknown, writesOf: (args: unknown[]) => Write[]): unknown => {
    if (typeof method !== 'function') return method;
    return (...args: unknown[]): unknown => {
      if (isWriting) return method.apply(stream, args);
      writesOf(args).forEach(observe);
      isWriting = true;
      const done = args.pop() as Callback;
      return method.call(stream, ...args, (...results: unknown[]) => ((isWriting = false), done(...results)));
    };
  };
  const watch = (name: '_write' | '_writev', writesOf: (args: unknown[]) => Write[]): void => {
    let current = watched(Reflect.get(stream, name), writesOf);
    // A stream may replace these methods while it runs.
    Object.defineProperty(stream, name, {
      get: () => current,
      set: (method) => (current = watched(method, writesOf)),
      configurable: true,
    });
  };
  watch('_write', ([chunk, encoding]) => [{ chunk, encoding }]);
  watch('_writev', ([writes]) => writes as Write[]);
}

/** Node's Writable, and that of the package readable-stream. */
export const nodeWritableTap: Tap<NodeWritable> = {
  fits(source) {
    const { _writableState, _readableState } = source as Partial<Record<string, { readable?: boolean }>>;
    return (
      !!_writableState &&
      hasMethod(source, '_write') &&
      (!_readableState || _readableState.readable === false)
    );
  },
  obstacle: ({ _writableState: { writing, finished } }) => (writing || finished ? alreadyWritten : undefined),
  attach(stream, point) {
    const state = stream._writableState;
    watchWrites(stream, ({ chunk, encoding }) =>
      point.write(state.objectMode ? chunk : encoded(chunk, encoding)),
    );
    const noteState = (): void => {
      if (stream.errored) point.fail(stream.errored);
      else if (stream.destroyed) point.cancel();
    };
    beforeEachCall(stream, 'emit', (event, error) => {
      if (event === 'error') point.fail(error);
      // readable-stream 2 also finishes a stream that is destroyed.
      else if (event === 'finish' && !stream.destroyed) point.end();
      else if (event === 'close') noteState();
    });
    point.log.catchUp = noteState;
    point.log.howToEnd = howToEndWriting;
  },
};

/** Whatever else has `write` and `end` and cannot be read, such as an HTTP response. */
export const writeCallsTap: Tap<EventEmitter> = {
  fits: (source) =>
    ['write', 'end', 'emit'].every((name) => hasMethod(source, name)) &&
    !hasMethod(source, 'read') &&
    (source as { readable?: boolean }).readable !== true,
  attach(stream, point) {
    // `end` may call `write` with its chunk, which is logged by then.
    const log = (chunk: unknown, encoding: unknown): void => {
      if (!point.log.hasEnded) point.write(encoded(chunk, encoding));
    };
    beforeEachCall(stream, 'write', log);
    beforeEachCall(stream, 'end', (chunk, encoding) => {
      if (chunk !== undefined && chunk !== null && typeof chunk !== 'function') log(chunk, encoding);
      point.end();
    });
    beforeEachCall(stream, 'emit', (event, error) => {
      if (event === 'error') point.fail(error);
      else if (event === 'close') point.cancel();
    });
    point.log.howToEnd = howToEndWriting;
  },
};
