// The package streamx. Each side keeps its chunks in a queue, and every chunk leaves that through `shift`.
import type { EventEmitter } from 'node:events';
import { errorCode } from '../../support/file-error.js';
import { beforeEachCall, hasMethod, intercept, trackCalls } from './intercept.js';
import { endWithLoop } from './iterable.js';
import { alreadyRead, alreadyWritten, howToEndWriting, type Tap } from './tap.js';

interface Side {
  readonly ended: boolean;
  /** Set as soon as the stream is destroyed, with or without an error. */
  readonly error: unknown;
}

interface Streamx extends EventEmitter {
  readonly _readableState: Side | null;
  readonly _writableState: Side | null;
}

const sideOf = (stream: Streamx): Side => (stream._readableState ?? stream._writableState)!;

export const streamxTap: Tap<Streamx> = {
  fits: (source) => '_duplexState' in source && hasMethod(sideOf(source as unknown as Streamx), 'shift'),
  obstacle(stream) {
    if (!sideOf(stream).ended) return undefined;
    return stream._readableState ? alreadyRead : alreadyWritten;
  },
  attach(stream, point) {
    const side = sideOf(stream);
    const isReadable = side === stream._readableState;
    // To put a chunk in front, `unshift` takes out all the others and puts them back.
    const isUnshifting = isReadable ? trackCalls(side, 'unshift') : () => false;
    intercept(side, 'shift', (shift) => () => {
      const chunk = shift();
      if (!isUnshifting()) point.write(chunk);
      return chunk;
    });
    const endings = endWithLoop(stream, point);
    beforeEachCall(stream, 'emit', (event, error) => {
      if (event === (isReadable ? 'end' : 'finish')) endings.end();
      else if (event === 'error') endings.fail(error);
      else if (event === 'close') endings.cancel();
    });
    point.log.catchUp = () => {
      if (side.ended) point.end();
      if (errorCode(side.error) === 'STREAM_DESTROYED') point.cancel();
      else if (side.error) point.fail(side.error);
    };
    if (!isReadable) point.log.howToEnd = howToEndWriting;
  },
};
