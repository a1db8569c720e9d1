import type { ChunkPoint } from '../chunk-point.js';
import { hasMethod, intercept } from './intercept.js';
import type { Endings, Tap } from './tap.js';

/** Not a generator, which would keep `return` from the source until its first chunk was asked for. */
function watchIterator(
  source: AsyncIterator<unknown>,
  point: Endings & Partial<Pick<ChunkPoint, 'write'>>,
): AsyncIterableIterator<unknown> {
  async function observe(step: () => Promise<IteratorResult<unknown>>): Promise<IteratorResult<unknown>> {
    try {
      const result = await step();
      if (result.done) point.end();
      else point.write?.(result.value);
      return result;
    } catch (error) {
      point.fail(error);
      throw error;
    }
  }

  const tapped: AsyncIterableIterator<unknown> = {
    [Symbol.asyncIterator]: () => tapped,
    next: (...sent) => observe(() => source.next(...sent)),
    return(value: unknown) {
      point.cancel();
      return observe(() => source.return?.(value) ?? Promise.resolve({ done: true, value }));
    },
  };
  if (source.throw) tapped.throw = (error: unknown) => observe(() => source.throw!(error));
  return tapped;
}

export const iterableTap: Tap<AsyncIterable<unknown>> = {
  fits: (source) => hasMethod(source, Symbol.asyncIterator),
  attach: (chunks, point) => watchIterator(chunks[Symbol.asyncIterator](), point),
};

/**
 * For a stream that may announce its end while a `for await` loop is still busy with the last chunk. Once a
 * loop reads it, the end is logged when the loop learns of it, and so after the loop's last checkpoint.
 * Returns where the stream's own events go.
 */
export function endWithLoop(stream: object, point: ChunkPoint): Endings {
  let hasLoop = false;
  const endings: Endings = {
    end: () => point.end(),
    cancel: () => point.cancel(),
    fail: (error) => point.fail(error),
  };
  if (!hasMethod(stream, Symbol.asyncIterator)) return endings;
  intercept(stream, Symbol.asyncIterator, (iterate) => () => {
    hasLoop = true;
    return watchIterator(iterate() as AsyncIterator<unknown>, endings);
  });
  return {
    end: () => void (hasLoop || point.end()),
    cancel: () => void (hasLoop || point.cancel()),
    fail: (error) => void (hasLoop || point.fail(error)),
  };
}
