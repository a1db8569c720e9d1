// Streams whose every chunk leaves as a 'data' event: minipass, and those built on Node's bare `Stream` class,
// such as `through` and `split`. A listener would start the flow, so the event is seen as it is emitted.
import type { EventEmitter } from 'node:events';
import { Stream } from 'node:stream';
import { beforeEachCall, intercept, privateKey, privateMember } from './intercept.js';
import { endWithLoop } from './iterable.js';
import { alreadyRead, type Tap } from './tap.js';

interface EventStream extends EventEmitter {
  readonly pipe?: unknown;
  readonly readable?: boolean;
  readonly writable?: boolean;
  readonly destroyed?: boolean;
  /** Only in minipass. */
  readonly emittedEnd?: boolean;
}

const isMinipass = (source: object): boolean => privateKey(source, 'maybeEmitEnd') !== undefined;

function isBareStream({ pipe, readable, writable }: EventStream): boolean {
  return pipe === Stream.prototype.pipe && (readable === true || writable !== true);
}

export const dataEventsTap: Tap<EventStream> = {
  fits: (source) => isMinipass(source) || isBareStream(source as EventStream),
  obstacle: (stream) => (stream.emittedEnd ? alreadyRead : undefined),
  attach(stream, point) {
    const endings = endWithLoop(stream, point);
    let failure: { error: unknown } | undefined;
    let hasEnded = false;
    // Where minipass has this method, it also gets what a subclass sends with `super.emit`.
    const emitData = privateKey(stream, 'emitData');
    if (emitData) beforeEachCall(stream, emitData, (chunk) => point.write(chunk));
    beforeEachCall(stream, 'emit', (event, value) => {
      if (event === 'data' && !emitData && !stream.destroyed) point.write(value);
      if (event !== 'error') return;
      failure ??= { error: value };
      endings.fail(value);
    });
    // At its end, minipass sends the rest of a broken character past both of those.
    const decoder = privateMember<object | null>(stream, 'decoder');
    if (decoder) {
      intercept(decoder, 'end', (end) => () => {
        const rest = end();
        if (rest !== '') point.write(rest);
        return rest;
      });
    }
    // Listeners, since a subclass may hold these events back while it flushes.
    stream.prependListener('end', () => ((hasEnded = true), endings.end()));
    stream.prependListener('close', () => endings.cancel());
    point.log.catchUp = async () => {
      // An asynchronous minipass sends its events a microtask late.
      await Promise.resolve();
      if (hasEnded) point.end();
      if (failure) point.fail(failure.error);
      else if (stream.destroyed) point.cancel();
    };
  },
};
