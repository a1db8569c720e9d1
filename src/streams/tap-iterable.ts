import type { ChunkPoint } from './chunk-point.js';

/** Not a generator, which would keep `return` from the source until its first chunk was asked for. */
export function tapIterable(
  chunks: AsyncIterable<unknown>,
  point: ChunkPoint,
): AsyncIterableIterator<unknown> {
  const source = chunks[Symbol.asyncIterator]();

  async function observe(step: () => Promise<IteratorResult<unknown>>): Promise<IteratorResult<unknown>> {
    try {
      const result = await step();
      if (result.done) point.end();
      else point.write(result.value);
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
