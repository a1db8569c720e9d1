import { ReadableStream, type ReadableStreamController } from 'node:stream/web';
import { InputError } from '../support/input-error.js';
import type { ChunkPoint } from './chunk-point.js';

export function rejectLockedStream(name: string, stream: ReadableStream): void {
  if (!stream.locked) return;
  throw new InputError(`The stream for "${name}" already has a reader. Tap it before reading it.`);
}

/** There is no other way to ask. */
function isByteStream(stream: ReadableStream): boolean {
  try {
    stream.getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

/** The returned stream has no queue of its own: it reads from `stream` only when it is itself read. */
export function tapWebStream(stream: ReadableStream<unknown>, point: ChunkPoint): ReadableStream<unknown> {
  const type = isByteStream(stream) ? 'bytes' : undefined;
  const reader = stream.getReader();
  let isCancelled = false;

  async function pull(controller: ReadableStreamController<unknown>): Promise<void> {
    const { done, value } = await reader.read().catch((error: unknown) => {
      point.fail(error);
      throw error;
    });
    if (isCancelled) return;
    if (done) {
      point.end();
      controller.close();
      (controller as { byobRequest?: { respond(bytes: number): void } }).byobRequest?.respond(0);
    } else {
      point.write(value);
      controller.enqueue(value);
    }
  }

  function cancel(reason: unknown): Promise<void> {
    isCancelled = true;
    point.cancel();
    return reader.cancel(reason);
  }

  return new ReadableStream<unknown>({ type: type as undefined, pull, cancel }, { highWaterMark: 0 });
}
