// Watches a Node stream in place. A stream put after it would add a buffer and so change the backpressure,
// and a 'data' listener would start the flow, and see chunks joined according to how fast they are read.
import { errorMonitor } from 'node:events';
import type { Readable } from 'node:stream';
import { InputError } from '../support/input-error.js';
import type { ChunkPoint } from './chunk-point.js';

export function rejectUsedStream(name: string, stream: Readable): void {
  if (!stream.readableDidRead) return;
  throw new InputError(`The stream for "${name}" has already been read from. Tap it before reading it.`);
}

/** What the stream put out before it was tapped. */
function logWaitingChunks(stream: Readable, point: ChunkPoint): void {
  const { readableBuffer, readableEncoding } = stream as Readable & { readableBuffer: Iterable<unknown> };
  for (const chunk of readableBuffer) {
    const isDecoded = readableEncoding && !stream.readableObjectMode && typeof chunk === 'string';
    point.write(isDecoded ? Buffer.from(chunk, readableEncoding) : chunk);
  }
}

export function tapNodeStream(stream: Readable, point: ChunkPoint): void {
  const push = stream.push.bind(stream);
  const isBytes = !stream.readableObjectMode;
  logWaitingChunks(stream, point);

  stream.push = (chunk: unknown, encoding?: BufferEncoding): boolean => {
    if (stream.destroyed) return push(chunk, encoding);
    if (chunk === null) point.end();
    else if (!isBytes) point.write(chunk);
    // A byte stream passes on neither `undefined` nor an empty chunk.
    else if (typeof chunk === 'string') {
      if (chunk !== '') point.write(Buffer.from(chunk, encoding));
    } else if (ArrayBuffer.isView(chunk) && chunk.byteLength > 0) point.write(chunk);
    return push(chunk, encoding);
  };

  const noteState = (): void => {
    if (stream.readableEnded) point.end();
    if (stream.errored) point.fail(stream.errored);
    else if (stream.destroyed) point.cancel();
  };
  // Unlike an 'error' listener, the monitor leaves an unhandled error unhandled.
  stream.on(errorMonitor, (error) => point.fail(error));
  stream.on('end', noteState).on('close', noteState);
  // Those events come a tick after the state changes, and a test may verify sooner.
  point.log.catchUp = noteState;
}
