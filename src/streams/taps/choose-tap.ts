import { InputError } from '../../support/input-error.js';
import type { ChunkPoint } from '../chunk-point.js';
import { invalidArgument } from '../tap-options.js';
import { dataEventsTap } from './data-events.js';
import { hasMethod } from './intercept.js';
import { iterableTap } from './iterable.js';
import { nodeReadableTap } from './node-readable.js';
import { nodeWritableTap, writeCallsTap } from './node-writable.js';
import { streamxTap } from './streamx.js';
import type { Tap } from './tap.js';
import { webReadableTap } from './web-readable.js';
import { webWritableTap } from './web-writable.js';

/** The first that fits is used: streamx imitates Node's streams, and most streams are also iterables. */
const taps: readonly Tap<object>[] = [
  streamxTap,
  nodeReadableTap,
  nodeWritableTap,
  dataEventsTap,
  webReadableTap,
  webWritableTap,
  iterableTap,
  writeCallsTap,
];

const obstacleOfUnknownKind =
  'is of a kind whose chunks cannot all be seen. Pipe it through a PassThrough, and tap that.';

/** Returns what to use in the place of `source`. A source that is refused opens no point. */
export function tapSource(name: string, source: unknown, openPoint: () => ChunkPoint): unknown {
  const tap =
    typeof source === 'object' && source !== null ? taps.find((kind) => kind.fits(source)) : undefined;
  if (!tap && !hasMethod(source, 'pipe')) {
    const expected = 'a Node stream, a Web stream such as transform.readable, or an async iterable';
    throw invalidArgument(`The stream for "${name}"`, source, expected);
  }
  const stream = source as object;
  const obstacle = tap ? tap.obstacle?.(stream) : obstacleOfUnknownKind;
  if (tap && obstacle === undefined) return tap.attach(stream, openPoint()) ?? stream;
  throw new InputError(`The stream for "${name}" (${stream.constructor?.name ?? 'Object'}) ${obstacle}`);
}
